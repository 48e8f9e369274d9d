"""The MkDocs plugin, the build, the preview and their caches."""
