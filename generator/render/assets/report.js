// Explains notation keys on hover and marks key categories. The Markdown stays plain, so any builder shows the figures.
(() => {
  const meanings = MEANINGS;
  const charactersPerPrintedLine = 135;

  function explain(cell, text) {
    const abbreviation = document.createElement("abbr");
    abbreviation.title = meanings[text];
    abbreviation.append(...cell.childNodes);
    cell.append(abbreviation);
    if (text.includes("/") && text !== "-/-") cell.classList.add("key-category");
  }

  for (const table of document.querySelectorAll(".md-typeset table")) {
    const widths = [];
    for (const cell of table.querySelectorAll("td")) {
      const text = cell.textContent.trim();
      if (cell.cellIndex > 0 && Object.hasOwn(meanings, text) && !cell.querySelector("abbr")) explain(cell, text);
      if (text.length > 24) cell.classList.add("long");
      else if (/[ -]/.test(text)) cell.classList.add(text.length > 13 ? "medium" : "short");
      widths[cell.cellIndex] = Math.max(widths[cell.cellIndex] ?? 4, Math.min(text.length, 14));
    }
    const width = widths.reduce((sum, characters) => sum + characters + 1.5, 0);
    if (width > charactersPerPrintedLine) table.style.setProperty("--print-zoom", charactersPerPrintedLine / width);
  }
})();
