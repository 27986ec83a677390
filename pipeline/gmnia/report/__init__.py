"""Results as text, pictures, a page and VTU files. Import the module that you need: some are slow to load."""
