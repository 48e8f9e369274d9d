// Draws the old and the new version of a chart on one scale, once it comes near the window. drawings.py gives the data.
(() => {
  "use strict";

  const WIDTH = 480;
  const HEIGHT = 230;
  const PLOT = { left: 62, right: WIDTH - 14, top: 24, bottom: HEIGHT - 32 };
  const HALF_BAR = 0.4;
  const YEAR_LABEL = 34;
  const PALE = 0.35;
  const SPARE_COLOURS = ["#0072B2", "#E69F00", "#009E73", "#CC79A7", "#56B4E9", "#D55E00", "#F0E442", "#5D3A9B", "#7F4F24"];

  function add(parent, name, attributes, text) {
    const element = document.createElementNS("http://www.w3.org/2000/svg", name);
    for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
    if (text !== undefined) element.textContent = text;
    parent.append(element);
    return element;
  }

  function pointsOf(drawings) {
    return drawings.flatMap((drawing) => drawing.traces.flatMap((trace) => trace.points));
  }

  // Round steps that cover zero and every height.
  function valueAxis(drawings) {
    const heights = pointsOf(drawings).map((point) => point[1]);
    const low = Math.min(0, ...heights);
    const high = Math.max(0, ...heights);
    const rough = (high - low || 1) / 6;
    const power = 10 ** Math.floor(Math.log10(rough));
    const step = power * [1, 2, 5, 10].find((factor) => factor * power >= rough * 0.999999);
    const first = Math.floor(low / step);
    const last = Math.max(Math.ceil(high / step), first + 1);
    const ticks = [];
    for (let count = first; count <= last; count++) ticks.push(count * step);
    const place = (value) => PLOT.bottom - ((value / step - first) / (last - first)) * (PLOT.bottom - PLOT.top);
    return { ticks, place, decimals: Math.max(0, -Math.floor(Math.log10(step) + 1e-9)) };
  }

  function timeAxis(drawings) {
    const years = pointsOf(drawings).map((point) => point[0]);
    const first = Math.ceil(Math.min(...years));
    const last = Math.floor(Math.max(...years));
    const step = last - first > 10 ? 5 : 1;
    const place = (year) => PLOT.left + ((year - first + 0.7) / (last - first + 1.4)) * (PLOT.right - PLOT.left);
    const ticks = [];
    for (let year = first; year < last; year++) {
      if (year % step === 0 && place(last) - place(year) >= YEAR_LABEL) ticks.push(year);
    }
    return { ticks: [...ticks, last], place };
  }

  function tickLabel(value, decimals, drawing) {
    if (value === 0) return "0";
    if (decimals > 6) return value.toExponential(1).replace(".", drawing.decimal);
    const [whole, fraction] = value.toFixed(decimals).split(".");
    const grouped = whole.replace(/\B(?=(\d{3})+$)/g, () => drawing.thousands);
    return fraction ? grouped + drawing.decimal + fraction : grouped;
  }

  // A series has one colour on both sides. The new chart keeps those of the report.
  function coloursOf(pair) {
    const colours = new Map();
    for (const trace of pair.new?.traces ?? []) colours.set(trace.name, trace.colour);
    for (const trace of pair.old?.traces ?? []) {
      if (colours.has(trace.name)) continue;
      const taken = [...colours.values()];
      const free = [trace.colour, ...SPARE_COLOURS].find((colour) => !taken.includes(colour));
      colours.set(trace.name, free ?? trace.colour);
    }
    return colours;
  }

  function drawAxes(svg, drawing, x, y) {
    add(svg, "text", { x: 4, y: 12 }, drawing.unit);
    for (const value of y.ticks) {
      const level = y.place(value);
      add(svg, "line", { x1: PLOT.left, x2: PLOT.right, y1: level, y2: level, stroke: value ? "#e2e5e9" : "#666" });
      const place = { class: "value", x: PLOT.left - 6, y: level + 4, "text-anchor": "end" };
      add(svg, "text", place, tickLabel(value, y.decimals, drawing));
    }
    for (const year of x.ticks) {
      add(svg, "text", { x: x.place(year), y: HEIGHT - 6, "text-anchor": "middle" }, year);
    }
  }

  function drawBars(group, trace, x, y) {
    for (const [year, end, start, pale] of trace.points) {
      const bar = add(group, "rect", {
        x: x.place(year - HALF_BAR),
        width: x.place(year + HALF_BAR) - x.place(year - HALF_BAR),
        y: y.place(Math.max(start, end)),
        height: Math.abs(y.place(start) - y.place(end)),
        stroke: "none",
        opacity: pale ? PALE : 1,
      });
      add(bar, "title", {}, `${trace.name}, ${year}`);
    }
  }

  function drawLine(group, trace, x, y) {
    let before = null;
    for (const [year, value, stretch, pale] of trace.points) {
      const here = { x: x.place(year), y: y.place(value), stretch };
      const opacity = pale ? PALE : 1;
      if (trace.shape !== "level" && before?.stretch === stretch) {
        const ends = { x1: before.x, y1: before.y, x2: here.x, y2: here.y };
        const dashes = trace.shape === "dashes" ? "6 4" : "none";
        add(group, "line", { ...ends, opacity, "stroke-width": 2, "stroke-dasharray": dashes });
      }
      before = here;
      if (trace.shape === "limit") continue;
      let dot;
      if (trace.shape === "level") {
        dot = add(group, "path", { d: `M${here.x} ${here.y - 5}l5 5-5 5-5-5z`, fill: "none", "stroke-width": 2 });
      } else {
        dot = add(group, "circle", { cx: here.x, cy: here.y, r: 2, opacity });
      }
      add(dot, "title", {}, `${trace.name}, ${year}`);
    }
  }

  // Their names stand in the legend, where they cannot be printed over each other.
  function drawEvents(svg, drawing, x) {
    for (const { first, last } of drawing.events) {
      const left = Math.max(x.place(first === last ? first : first - 0.5), PLOT.left);
      const right = Math.min(x.place(first === last ? last : last + 0.5), PLOT.right);
      const style = first === last ? { stroke: "#444", "stroke-dasharray": "3 3" } : { fill: "#e9e9e9" };
      const outline = first === last ? "" : `H${right}V${PLOT.top - 4}z`;
      add(svg, "path", { class: "event", d: `M${Math.min(left, right)} ${PLOT.top - 4}V${PLOT.bottom}${outline}`, ...style });
    }
  }

  function drawLegend(holder, drawing, colours) {
    const signs = { bars: "■", line: "●", dashes: "╍", limit: "━", level: "◇" };
    const legend = holder.appendChild(document.createElement("ul"));
    legend.className = "legend";
    for (const trace of drawing.traces) {
      const item = legend.appendChild(document.createElement("li"));
      const sign = item.appendChild(document.createElement("span"));
      sign.textContent = signs[trace.shape];
      sign.style.color = colours.get(trace.name);
      sign.setAttribute("aria-hidden", "true");
      item.append(" ", trace.name);
    }
    for (const { first, last, name } of drawing.events) {
      const words = first === last ? `┆ ${name} (${first})` : `▒ ${name} (${first}–${last})`;
      legend.appendChild(document.createElement("li")).textContent = words;
    }
  }

  function draw(figure) {
    const pair = JSON.parse(figure.dataset.drawing);
    delete figure.dataset.drawing;
    const both = [pair.old, pair.new].filter(Boolean);
    const colours = coloursOf(pair);
    const x = timeAxis(both);
    for (const holder of figure.querySelectorAll("[data-side]")) {
      const drawing = pair[holder.dataset.side];
      const y = valueAxis(both.filter((other) => other.unit === drawing.unit));
      const label = `Chart, ${holder.dataset.side} version, of ${drawing.traces.map((trace) => trace.name).join(", ")}`;
      const svg = add(holder, "svg", { viewBox: `0 0 ${WIDTH} ${HEIGHT}`, role: "img", "aria-label": label });
      drawEvents(svg, drawing, x);
      drawAxes(svg, drawing, x, y);
      for (const trace of drawing.traces) {
        const group = add(svg, "g", { fill: colours.get(trace.name), stroke: colours.get(trace.name) });
        if (trace.shape === "bars") drawBars(group, trace, x, y);
        else drawLine(group, trace, x, y);
      }
      for (const year of pair.differing) {
        add(svg, "path", { class: "differs", d: `M${x.place(year)} ${PLOT.bottom + 4}l3.5 7h-7z` });
      }
      drawLegend(holder, drawing, colours);
    }
  }

  const undrawn = () => document.querySelectorAll("[data-drawing]");
  const watcher = new IntersectionObserver(
    (sightings) => {
      for (const { isIntersecting, target } of sightings) {
        if (!isIntersecting) continue;
        watcher.unobserve(target);
        if (target.dataset.drawing) draw(target);
      }
    },
    { rootMargin: "600px" },
  );
  for (const figure of undrawn()) watcher.observe(figure);

  addEventListener("beforeprint", () => {
    for (const figure of undrawn()) {
      if (!figure.closest("[hidden], details:not([open])")) draw(figure);
    }
  });
})();
