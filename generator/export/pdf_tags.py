"""Joins the tags of a large PDF's parts into one tree, in the order of reading."""

from typing import Any

from pikepdf import Array, Dictionary, Name, NameTree, NumberTree, Pdf, String


class TagJoiner:
    """Prepare a part before its pages are copied, and append it afterwards."""

    def __init__(self, whole: Pdf) -> None:
        self._whole = whole
        self._root: Any = whole.Root.StructTreeRoot
        self._document = self._root.K[0]
        # The tags of each page's content and of each link, by a key that the page or link holds.
        self._parents = NumberTree(whole.make_indirect(self._root.ParentTree))
        self._next_key = int(self._root.ParentTreeNextKey)
        # The heads of tables, by the names under which their cells refer to them.
        self._heads: dict[str, Any] = {}
        self._parts = 0

    def prepare(self, source: Pdf) -> None:
        """Makes its keys and names differ from those of all other parts, and its tags small."""
        self._parts += 1
        root: Any = source.Root.StructTreeRoot
        for page in source.pages:
            self._shift_key(page.obj, Name.StructParents)
            for link in page.obj.get(Name.Annots, Array()).as_list():
                self._shift_key(link, Name.StructParent)
        _Slimmer(source, prefix=f"{self._parts}-").slim(root.K[0])

    def _shift_key(self, holder: Any, name: Name) -> None:
        if name in holder:
            holder[name] = int(holder[name]) + self._next_key

    def append(self, source: Pdf) -> None:
        root: Any = self._whole.copy_foreign(source.Root.StructTreeRoot)
        for tag in root.K[0].K:
            tag.P = self._document
            self._document.K.append(tag)
        for key, tags in NumberTree(self._whole.make_indirect(root.ParentTree)).items():
            self._parents[key + self._next_key] = tags
        self._next_key += int(root.ParentTreeNextKey)
        if Name.IDTree in root:
            for head in NameTree(self._whole.make_indirect(root.IDTree)).values():
                self._heads[str(head.ID)] = head
        for name, role in root.get(Name.RoleMap, {}).items():
            self._root.RoleMap[name] = role

    def finish(self) -> None:
        self._root.ParentTree = self._parents.obj
        self._root.ParentTreeNextKey = self._next_key
        names = NameTree.new(self._whole)
        for name in sorted(self._heads):
            names[name] = self._heads[name]
        self._root.IDTree = names.obj


class _Slimmer:
    """A cell's tag also describes its borders and colours, which would take most of the memory."""

    def __init__(self, source: Pdf, prefix: str) -> None:
        self._source = source
        self._prefix = prefix
        # The cells of a column have the same attributes, and share one copy.
        self._shared: dict[bytes, Any] = {}

    def slim(self, tag: Any) -> None:
        kind = tag.get("/S")
        if kind is None:
            # No tag, but a reference to content.
            return
        del tag["/Type"]
        if "/ID" in tag:
            tag["/ID"] = self._renamed(tag["/ID"])
        if kind in (Name.TD, Name.TH) and "/A" in tag:
            self._slim_cell(tag)
        for child in tag.get("/K", ()):
            if not isinstance(child, int):
                self.slim(child)

    def _slim_cell(self, cell: Any) -> None:
        for attributes in cell["/A"]:
            if attributes["/O"] == Name.Table:
                cell["/A"] = self._shared_copy(attributes)
                return
        del cell["/A"]

    def _shared_copy(self, attributes: Any) -> Any:
        key = attributes.unparse()
        if key not in self._shared:
            copy = Dictionary(attributes)
            if Name.Headers in copy:
                copy.Headers = Array([self._renamed(name) for name in attributes.Headers])
            self._shared[key] = self._source.make_indirect(copy)
        return self._shared[key]

    def _renamed(self, name: Any) -> String:
        return String(f"{self._prefix}{name}")
