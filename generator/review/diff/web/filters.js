// The filters. An element's data-tags are positions in the page's list of tags: each a kind, sectors and pollutants.
(() => {
  "use strict";

  const ROLL_FORWARD = "roll-forward";
  const ANY = "";
  const NONE = "none";

  const all = (selector, root = document) => [...root.querySelectorAll(selector)];
  const form = document.getElementById("filters");
  if (!form) return;
  const kindBoxes = all("[name=kind]", form);
  const rollBox = kindBoxes.find((box) => box.value === ROLL_FORWARD);
  const { sector: sectorMenu, pollutant: pollutantMenu } = form.elements;

  const tags = JSON.parse(form.dataset.tagList).map(([kind, sectors, pollutants]) => ({
    kind,
    sectors: sectors.length ? [ANY, ...sectors] : [ANY, NONE],
    pollutants: pollutants.length ? [ANY, ...pollutants] : [ANY, NONE],
  }));

  function tagged(element) {
    const own = element.dataset.tags.split(" ").map((position) => tags[position]);
    return { element, tags: own, isRolled: own.every((tag) => tag.kind === ROLL_FORWARD) };
  }

  const headlines = all(".headline").map(tagged);
  const entries = all(".entry").map(tagged);
  for (const entry of entries) entry.rows = all("tr[data-tags]", entry.element).map(tagged);
  const entryOf = new Map(entries.map((entry) => [entry.element, entry]));
  const holders = all(".holder").map((element) => ({
    element,
    entries: all(".entry", element).map((inner) => entryOf.get(inner)),
    // Roll-forward alone is no reason to show a page among those with other changes.
    isFolded: Boolean(element.closest(".rolled")),
    counters: all(`[data-count-of="${element.id}"]`),
  }));

  function plural(count, noun) {
    return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
  }

  function judgeTags() {
    const kinds = kindBoxes.filter((box) => box.checked).map((box) => box.value);
    for (const tag of tags) {
      tag.hasKind = kinds.includes(tag.kind);
      tag.hasSector = tag.sectors.includes(sectorMenu.value);
      tag.hasPollutant = tag.pollutants.includes(pollutantMenu.value);
      tag.hasSubject = tag.hasSector && tag.hasPollutant;
      tag.matches = tag.hasKind && tag.hasSubject;
    }
  }

  // What only rolls forward waits in its fold, whichever kinds are ticked.
  function showItem(item) {
    item.matches = item.tags.some((tag) => tag.matches);
    item.isShown = item.matches || (item.isRolled && item.tags.some((tag) => tag.hasSubject));
    item.element.toggleAttribute("hidden", !item.isShown);
  }

  function showRows(entry) {
    const groups = new Map();
    for (const row of entry.rows) {
      const isShown = row.tags.some((tag) => (entry.isRolled ? tag.hasSubject : tag.matches));
      row.element.classList.toggle("folded", !isShown);
      groups.set(row.element.parentElement, isShown || groups.get(row.element.parentElement));
    }
    for (const [group, isShown] of groups) group.classList.toggle("folded", !isShown);
    entry.element.classList.toggle("has-folded-rows", [...groups.keys()].some((group) => group.querySelector("tr.folded")));
  }

  function showHolder(holder) {
    const count = holder.entries.filter((entry) => (holder.isFolded ? entry.isShown : entry.matches)).length;
    holder.element.toggleAttribute("hidden", count === 0);
    for (const counter of holder.counters) {
      counter.textContent = count.toLocaleString("en");
      counter.closest("li")?.toggleAttribute("hidden", count === 0);
    }
  }

  // How many entries each choice would show, with the other two filters as they are.
  function countBy(choicesOf) {
    const counts = new Map();
    for (const entry of entries) {
      for (const choice of new Set(entry.tags.flatMap(choicesOf))) counts.set(choice, (counts.get(choice) ?? 0) + 1);
    }
    return (choice) => (counts.get(choice) ?? 0).toLocaleString("en");
  }

  function labelMenu(menu, countOf) {
    for (const option of menu.options) {
      option.dataset.name ??= option.text;
      option.text = `${option.dataset.name} (${countOf(option.value)})`;
    }
  }

  function showCounts() {
    const ofKind = countBy((tag) => (tag.hasSubject ? [tag.kind] : []));
    for (const box of kindBoxes) box.parentElement.querySelector(".count").textContent = ofKind(box.value);
    labelMenu(sectorMenu, countBy((tag) => (tag.hasKind && tag.hasPollutant ? tag.sectors : [])));
    labelMenu(pollutantMenu, countBy((tag) => (tag.hasKind && tag.hasSector ? tag.pollutants : [])));
  }

  // Also printed, so that a filtered page is never taken for the whole.
  function showStatus() {
    const shown = entries.filter((entry) => entry.matches).length;
    const choices = kindBoxes.filter((box) => box.checked).map((box) => box.dataset.name);
    for (const menu of [sectorMenu, pollutantMenu]) {
      if (menu.value !== ANY) choices.push(menu.selectedOptions[0].dataset.name);
    }
    let status = `${shown.toLocaleString("en")} of ${plural(entries.length, "change")} shown`;
    if (choices.length) status += `: ${choices.join(" · ")}`;
    document.getElementById("status").textContent = status;

    const note = document.getElementById("hidden-headlines");
    if (!note) return;
    const hidden = headlines.filter((headline) => !headline.isShown).length;
    note.textContent = hidden ? `The filters hide ${hidden} of ${plural(headlines.length, "headline")}.` : "";
    const more = document.getElementById("more-headlines");
    if (!more) return;
    const left = all(".headline:not([hidden])", more).length;
    more.hidden = left === 0;
    more.querySelector(".count").textContent = left;
  }

  function apply() {
    judgeTags();
    for (const item of [...headlines, ...entries]) showItem(item);
    for (const entry of entries) {
      if (entry.isShown && entry.rows.length) showRows(entry);
    }
    for (const holder of holders) showHolder(holder);
    document.body.classList.toggle("with-roll-forward", rollBox.checked);
    showCounts();
    showStatus();
  }

  function unfoldRollForward(isOpen) {
    for (const fold of all(".rolled, .rolled details")) fold.open = isOpen;
  }

  // A link always arrives, even where its place is filtered out or folded.
  function reveal(id) {
    const target = document.getElementById(id);
    if (!target) return;
    if (target.closest("[hidden]")) {
      sectorMenu.value = pollutantMenu.value = ANY;
      for (const box of kindBoxes) box.checked ||= box.defaultChecked;
      apply();
    }
    for (let fold = target.closest("details"); fold; fold = fold.parentElement.closest("details")) fold.open = true;
    // The browser cannot scroll to a place in a page that it has not laid out.
    target.closest(".page")?.style.setProperty("content-visibility", "visible");
    target.scrollIntoView();
  }

  form.addEventListener("change", (event) => {
    if (event.target === rollBox) unfoldRollForward(rollBox.checked);
    apply();
  });
  document.getElementById("clear").addEventListener("click", () => {
    form.reset();
    unfoldRollForward(false);
    apply();
  });
  document.addEventListener("click", (event) => {
    const link = event.target.closest("a[href^='#']");
    if (link) reveal(link.hash.slice(1));
  });
  addEventListener("hashchange", () => reveal(location.hash.slice(1)));
  // A browser may bring back the choices from before a reload.
  addEventListener("pageshow", () => {
    if (rollBox.checked) unfoldRollForward(true);
    apply();
    reveal(location.hash.slice(1));
  });
  apply();
})();
