
// Shows a chart's figures for the year under the pointer, or the one chosen with the arrow keys.
// They lie in a script beside the picture (chart_values.py), which is loaded when the chart is first touched.
(() => {
  // From the top of the picture to that of the plot, under the unit.
  const PLOT_TOP = 39;
  const GAP = 10;
  // Shrunk further, as on a phone, a chart's words are hard to read.
  const LEAST_SCALE = 0.8;
  const MAGNIFIER = '<svg viewBox="0 0 16 16"><circle cx="6.5" cy="6.5" r="5"/><path d="M10 10l5 5"/></svg>';

  function add(parent, tag, className = "", text = "") {
    const element = parent.appendChild(document.createElement(tag));
    element.className = className;
    element.textContent = text;
    return element;
  }

  function load(picture) {
    return new Promise((resolve) => {
      const script = document.createElement("script");
      script.src = picture.src.replace(/\.svg$/, ".js");
      script.onload = script.onerror = () => resolve(script.chartValues);
      document.head.append(script);
    });
  }

  // In pixels of the picture as it is shown. The plot ends at the right padding, whatever stands left of it.
  function placeOf(year, { plot }, picture) {
    const [start, end] = plot.span;
    const left = picture.naturalWidth - plot.padding - 1 - plot.width;
    return ((left + ((year - start) / (end - start)) * plot.width) * picture.width) / picture.naturalWidth;
  }

  function fill(readout, values, column) {
    readout.replaceChildren();
    add(readout, "strong", "", values.years[column]);
    const year = values.years[column];
    for (const [first, last, words] of values.events ?? []) {
      if (first <= year && year <= last) add(readout, "em", "chart-event", ` ${words} `);
    }
    for (const [name, colour, texts] of values.rows) {
      if (!texts[column]) continue;
      const row = add(readout, "span", colour ? "" : "chart-sum");
      add(row, "i").style.background = colour;
      add(row, "span", "chart-name", `${name} `);
      // The unit follows the number, and a key has none.
      const withUnit = (number) => (values.unit ? `${number}\u00a0${values.unit}` : number);
      add(row, "span", "chart-value", `${texts[column].replace(/^.*\d/, withUnit)} `);
    }
  }

  // A button shows the chart at its full size, where it scrolls like a wide table. It has no words to translate.
  function offerFullSize(picture, paragraph) {
    const button = document.createElement("button");
    button.type = "button";
    button.className = "chart-zoom";
    button.hidden = true;
    button.innerHTML = `${MAGNIFIER} 100%`;
    button.setAttribute("aria-label", `100%: ${picture.alt}`);
    paragraph.before(button);

    function enlarge(isOn) {
      paragraph.classList.toggle("chart-enlarged", isOn);
      button.setAttribute("aria-pressed", isOn);
    }

    function offer() {
      button.hidden = paragraph.clientWidth >= picture.naturalWidth * LEAST_SCALE;
      if (button.hidden) enlarge(false);
    }

    enlarge(false);
    button.addEventListener("click", () => enlarge(!paragraph.classList.contains("chart-enlarged")));
    picture.addEventListener("load", offer);
    new ResizeObserver(offer).observe(paragraph);
  }

  // From where to where it can be seen, in its own pixels.
  function partInView(picture, paragraph) {
    return [paragraph.scrollLeft, Math.min(picture.width, paragraph.scrollLeft + paragraph.clientWidth)];
  }

  function enliven(picture) {
    const paragraph = picture.parentElement;
    if (paragraph.matches("p")) offerFullSize(picture, paragraph);
    const frame = document.createElement("span");
    frame.className = "chart-frame";
    frame.tabIndex = 0;
    frame.setAttribute("role", "group");
    frame.setAttribute("aria-label", picture.alt);
    frame.setAttribute("aria-keyshortcuts", "ArrowLeft ArrowRight Home End");
    picture.replaceWith(frame);
    frame.append(picture);
    const rule = add(frame, "span", "chart-rule");
    const readout = add(frame, "span", "chart-readout");
    readout.setAttribute("role", "status");
    rule.hidden = true;
    let loading = null;
    let isWanted = false;
    let column = null;

    async function show(choose) {
      isWanted = true;
      loading ??= load(picture);
      const values = await loading;
      if (!values || !isWanted || !picture.naturalWidth) return;
      const last = values.years.length - 1;
      const chosen = Math.min(Math.max(choose(column ?? last, values), 0), last);
      if (chosen === column) return;
      column = chosen;
      fill(readout, values, column);
      const x = placeOf(values.years[column], values, picture);
      const scale = picture.width / picture.naturalWidth;
      rule.hidden = false;
      rule.style.cssText = `left:${x}px;top:${PLOT_TOP * scale}px;height:${values.plot.height * scale}px`;
      const [start, end] = paragraph.matches(".chart-enlarged") ? partInView(picture, paragraph) : [0, picture.width];
      const room = Math.max(x - start, end - x) - GAP;
      const side = x > (start + end) / 2 ? `right:${picture.width - x + GAP}px` : `left:${x + GAP}px`;
      readout.style.cssText = `${side};max-width:${room}px`;
    }

    function hide() {
      isWanted = false;
      column = null;
      rule.hidden = true;
      readout.replaceChildren();
    }

    function follow(event) {
      const x = event.clientX - picture.getBoundingClientRect().left;
      show((_, values) => {
        const distances = values.years.map((year) => Math.abs(placeOf(year, values, picture) - x));
        return distances.indexOf(Math.min(...distances));
      });
    }

    const moves = { ArrowLeft: (now) => now - 1, ArrowRight: (now) => now + 1, Home: () => 0, End: () => Infinity };
    frame.addEventListener("pointermove", follow);
    frame.addEventListener("pointerdown", follow);
    frame.addEventListener("pointerleave", () => document.activeElement === frame || hide());
    frame.addEventListener("focus", () => show((now) => now));
    frame.addEventListener("blur", hide);
    frame.addEventListener("keydown", (event) => {
      if (!Object.hasOwn(moves, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
      event.preventDefault();
      show(moves[event.key]);
    });
    document.addEventListener("keydown", (event) => event.key === "Escape" && hide());
  }

  for (const picture of document.querySelectorAll(".md-typeset img.chart")) {
    if (/\/charts\/.*\.svg$/.test(picture.src)) enliven(picture);
  }
})();
