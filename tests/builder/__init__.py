"""Writes made-up shortcuts, jump lists and images.

Nothing here imports linktrail, so that the builder cannot share a mistake with the decoders.
"""
