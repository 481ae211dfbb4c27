"""The logs of KAPE, Velociraptor and DFIR ORC: a collected file's times, place and machine."""
