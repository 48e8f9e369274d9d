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

// Keeps the newest year of a wide table in view, and shows which columns are out of it.
(() => {
  const textOf = (element) => element.textContent.trim();
  const isYear = (cell) => /^(19|20)\d\d\W?$/.test(textOf(cell));
  const widthOf = (cell) => cell.getBoundingClientRect().width;

  class WideTable {
    constructor(scroller, table) {
      this.scroller = scroller;
      this.table = table;
      this.heads = [...table.rows[0].cells];
      const years = this.heads.slice(1).filter(isYear);
      this.newest = years.sort((a, b) => parseInt(textOf(a)) - parseInt(textOf(b))).at(-1);
      // In a time series, a single column between the names and the years holds the units.
      const isSeries = this.newest === this.heads.at(-1);
      this.unit = isSeries && this.heads.findIndex(isYear) === 2 ? this.heads[1] : null;
      this.name = this.findName();
      this.addButtons();
      scroller.addEventListener("scroll", () => this.showPosition(), { passive: true });
      // Also called when a folded table is opened.
      new ResizeObserver(() => this.arrange()).observe(scroller);
    }

    findName() {
      const before = this.scroller.previousElementSibling;
      if (before?.matches(".caption, h1, h2, h3, h4, summary")) return textOf(before);
      return this.heads.map(textOf).join(", ");
    }

    addButtons() {
      this.buttons = document.createElement("div");
      this.buttons.className = "more-columns";
      this.buttons.hidden = true;
      [this.back, this.forward] = [-1, 1].map((direction) => {
        const button = this.buttons.appendChild(document.createElement("button"));
        button.type = "button";
        button.addEventListener("click", () => this.turn(direction));
        return button;
      });
      this.scroller.before(this.buttons);
    }

    mark(head, name, isOn) {
      if (!head || head.classList.contains(name) === isOn) return;
      for (const row of this.table.rows) row.cells[head.cellIndex]?.classList.toggle(name, isOn);
    }

    arrange() {
      const { scroller, heads, newest, unit } = this;
      if (scroller.clientWidth === this.arrangedFor) return;
      this.arrangedFor = scroller.clientWidth;
      const isWide = scroller.scrollWidth > scroller.clientWidth + 1;
      this.buttons.hidden = !isWide;
      const attributes = { tabindex: 0, role: "group", "aria-label": this.name };
      for (const [name, value] of Object.entries(attributes)) {
        if (isWide) scroller.setAttribute(name, value);
        else scroller.removeAttribute(name);
      }

      // A column is pinned only while every other can still be scrolled into the room that is left.
      const widest = Math.max(...heads.slice(1).filter((head) => head !== unit).map(widthOf));
      let room = scroller.clientWidth - widthOf(heads[0]) - widest;
      const pinsUnit = isWide && unit !== null && widthOf(unit) <= room;
      if (pinsUnit) room -= widthOf(unit);
      this.mark(unit, "unit", pinsUnit);
      this.mark(newest, "newest", isWide && newest === heads.at(-1) && widthOf(newest) <= room);
      this.table.style.setProperty("--unit-left", `${widthOf(heads[0])}px`);

      if (newest === heads.at(-1)) scroller.scrollLeft = scroller.scrollWidth;
      else if (newest) scroller.scrollLeft += newest.getBoundingClientRect().right - this.opening().right;
      this.showPosition();
    }

    // Where columns can be seen, between the pinned ones.
    opening() {
      const pinnedLeft = this.unit?.classList.contains("unit") ? this.unit : this.heads[0];
      const left = pinnedLeft.getBoundingClientRect().right;
      if (this.newest?.classList.contains("newest")) return { left, right: this.newest.getBoundingClientRect().left };
      return { left, right: this.scroller.getBoundingClientRect().right };
    }

    showPosition() {
      const { left, right } = this.opening();
      const moving = this.heads.slice(1).filter((head) => !head.matches(".unit, .newest"));
      // A cell's padding may be covered without harm.
      const slack = 4;
      this.before = moving.filter((head) => head.getBoundingClientRect().left < left - slack);
      this.after = moving.filter((head) => head.getBoundingClientRect().right > right + slack);
      const cut = moving.filter((head) => {
        const box = head.getBoundingClientRect();
        const isPartlySeen = box.right > left && box.left < right && [...this.before, ...this.after].includes(head);
        return isPartlySeen && head.style.textAlign === "right" && box.width <= right - left;
      });
      for (const head of this.heads) this.mark(head, "cut", cut.includes(head));
      this.label(this.back, this.before, (names) => `← ${names}`);
      this.label(this.forward, this.after, (names) => `${names} →`);
    }

    // By the columns' own heads, so that there is nothing to translate.
    label(button, heads, withArrow) {
      const ends = new Set([heads[0], heads.at(-1)].filter(Boolean).map(textOf));
      button.textContent = withArrow([...ends].join(" … "));
      if (heads.length === 0 && button === document.activeElement) this.scroller.focus({ preventScroll: true });
      button.disabled = heads.length === 0;
    }

    // Brings in the next column and as many behind it as fit.
    turn(direction) {
      const { left, right } = this.opening();
      let distance;
      if (direction < 0) distance = right - this.before.at(-1).getBoundingClientRect().right;
      else distance = this.after[0].getBoundingClientRect().left - left;
      // Only a column that is wider than the opening gives no distance.
      if (distance < 4) distance = right - left;
      this.scroller.scrollLeft += direction * distance;
    }
  }

  function start() {
    for (const table of document.querySelectorAll(".md-typeset__scrollwrap table")) {
      if (table.rows[0]?.cells.length > 1) new WideTable(table.closest(".md-typeset__scrollwrap"), table);
    }
  }

  // The theme wraps the tables when the document is ready.
  if (window.document$) document$.subscribe(() => setTimeout(start));
})();

// Gives screen readers what the theme leaves out.
(() => {
  const search = document.querySelector(".md-search[role=dialog]");
  search?.setAttribute("aria-label", search.querySelector("input")?.placeholder ?? "");
  // Long lines of code scroll, which the keyboard must be able to do too.
  for (const code of document.querySelectorAll(".md-typeset pre > code")) {
    if (code.scrollWidth > code.clientWidth) code.tabIndex = 0;
  }
})();
