"""Weather file formats. Each module recognises its own by content and says where its columns are.

pvlib's readers are not used: they stop at a re-saved file, and cannot name the row of a fault.
The tests hold these readers to pvlib's on clean files.
"""
