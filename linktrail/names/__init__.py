"""Names for identifiers: folders, property keys, applications and network card vendors.

Importing these modules reads nothing. Each table is loaded on its first use, once.
"""
