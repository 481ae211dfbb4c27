"""The logs of KAPE and Velociraptor: a collected file's original times, and its machine."""
