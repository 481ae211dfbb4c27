"""Our reader of E01 and S01 images: the Expert VolumeReference Format (EWF), version 1.

The layouts follow libewf's notes on the format.
"""
