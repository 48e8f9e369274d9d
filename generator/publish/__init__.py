"""Everything that writes: report folders, pages, the site and exported documents."""
