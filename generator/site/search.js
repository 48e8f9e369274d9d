// Stands between Material and its search worker: starts the worker from a folder too, and ranks by category code.
(() => {
  const BrowserWorker = window.Worker;
  const workerAsScript = new URL("../search/search_worker.js", document.currentScript.src);
  // The types of Material's messages.
  const [SETUP, QUERY, RESULT] = [0, 2, 3];
  const PRINTED_CODE = /\b\d{1,2}\.[A-Z]\b(?:\.[0-9a-z]+\b)*(?:\s[ivx]+\b)?(?:\s?\((?:[ivx]+|fu)\))?/g;
  // Inventories report these two under other names.
  const REPORTED_AS = { so2: "SOx", no2: "NOx" };

  // Brackets count: 1.A.3.d i (i) is not 1.A.3.d ii.
  const compact = (code) => code.toLowerCase().replace(/[^0-9a-z(]/g, "");
  const withoutBrackets = (code) => code.replaceAll("(", "");
  const codesIn = (text) => (text.match(PRINTED_CODE) ?? []).map(compact);
  const pageOf = (entry) => entry.location.split("#")[0];

  // A pasted NH₃ is NH3, as in the index. A page has to hold only one of a query's words.
  function withUsualNames(query) {
    const typed = query.replace(/[₀-₉ₓ]/g, (sign) => sign.normalize("NFKC"));
    return typed.replace(/(?<=^|\s)[sn]o2(?=\s|$)/gi, (name) => `${name} ${REPORTED_AS[name.toLowerCase()]}`);
  }

  // 2.B.10 is no part of 2.B.1.
  function isPartOf(code, parent) {
    return code.startsWith(parent) && !/^\d\d$/.test(code.slice(parent.length - 1, parent.length + 1));
  }

  function withCodes(entry) {
    const file = entry.location.match(/([^/#]+)(\.html|\/)$/)?.[1] ?? "";
    return { entry, file: compact(file), titled: codesIn(entry.title), mentioned: codesIn(entry.text) };
  }

  // The lower, the better. Undefined if the entry has nothing to do with the code.
  function rank({ entry, file, titled, mentioned }, code) {
    const asSection = entry.location.includes("#") ? 0.5 : 0;
    const isItsFile = file === withoutBrackets(code);
    if (titled.includes(code)) return isItsFile ? 0 : 1 + asSection;
    if (isItsFile) return 2;
    if (titled.map(withoutBrackets).includes(withoutBrackets(code))) return 3 + asSection;
    // 1.A.3.b ii only begins like 1.A.3.b i, so after a Roman numeral the mentions come first.
    const isOfPart = titled.some((other) => isPartOf(other, code));
    if (isOfPart && !/[a-z][ivx]+$/.test(code)) return 4 + asSection;
    if (mentioned.includes(code)) return 5;
    if (isOfPart) return 6 + asSection;
  }

  // For the longest beginning of the query that is a code, as in "NFR 1A3b i cars".
  function entriesFor(query, entries) {
    const words = query.trim().replace(/^(NFR|CRF)\s*/i, "").split(/\s+/);
    for (let count = words.length; count > 0; count--) {
      const code = compact(words.slice(0, count).join(""));
      if (!/^\d{1,2}[a-z]/.test(code)) continue;
      // Beside other words, only the category's own chapter is a sure hit.
      const worst = count === words.length ? Infinity : 4;
      const ranked = entries.map((one) => ({ entry: one.entry, rank: rank(one, code) })).filter((one) => one.rank < worst);
      if (ranked.length > 0) return ranked.sort((a, b) => a.rank - b.rank).map((one) => one.entry);
    }
    return [];
  }

  // To the worker, the "i" of "1.A.3.b i" is a word of its own, which begins "including" too.
  function withoutStrays(groups, query, entries) {
    const code = query.trim();
    if (!/\s/.test(code) || code.match(PRINTED_CODE)?.[0] !== code) return groups;
    const spelling = compact(code);
    const naming = entries.filter(({ entry }) => `${entry.title} ${entry.text}`.toLowerCase().includes(spelling));
    const pages = new Set(naming.map(({ entry }) => pageOf(entry)));
    return groups.filter((group) => pages.has(pageOf(group[0])));
  }

  // A result is a list of groups, each with the hits of one page and that page's own entry.
  function reranked(groups, query, entries) {
    const hits = entriesFor(query, entries);
    const found = new Map(groups.flat().map((item) => [item.location, item]));
    const asItem = (entry, score) => {
      const text = found.get(entry.location)?.text ?? entry.text.match(/<p>.{0,400}?<\/p>/s)?.[0] ?? "";
      return { ...entry, text, score, terms: {} };
    };
    const best = Math.max(1, ...groups.map((group) => group[0].score));
    const first = new Map();
    hits.forEach((entry, position) => {
      // Enter opens the hit with the highest score.
      const item = asItem(entry, best + hits.length - position);
      first.set(pageOf(entry), [...(first.get(pageOf(entry)) ?? []), item]);
    });
    for (const [page, items] of first) {
      if (items.some((item) => item.location === page)) continue;
      const own = entries.find((one) => one.entry.location === page)?.entry;
      items.push(asItem(own ?? { location: page, title: items[0].title, text: "" }, 0));
    }
    const others = hits.length > 0 ? withoutStrays(groups, query, entries) : groups;
    return [...first.values(), ...others.filter((group) => !first.has(pageOf(group[0])))];
  }

  // From a folder, a browser starts no worker from a file. It does load a script, which holds the worker's text.
  function startWorker(url) {
    if (location.protocol !== "file:") return Promise.resolve(new BrowserWorker(url));
    return new Promise((resolve) => {
      const script = document.createElement("script");
      script.src = workerAsScript;
      script.onload = () => {
        resolve(new BrowserWorker(URL.createObjectURL(new Blob([window.__searchWorker], { type: "text/javascript" }))));
      };
      document.head.append(script);
    });
  }

  class SearchWorker extends EventTarget {
    constructor(url) {
      super();
      this.url = url;
      this.unanswered = [];
    }

    postMessage(message) {
      if (message.type === SETUP) this.docs = message.data.docs;
      if (message.type === QUERY) {
        this.unanswered.push(message.data);
        message = { ...message, data: withUsualNames(message.data) };
      }
      this.started ??= startWorker(this.url).then((worker) => {
        worker.addEventListener("message", (event) => this.answer(event.data));
        return worker;
      });
      this.started.then((worker) => worker.postMessage(message));
    }

    answer(message) {
      if (message.type === RESULT) {
        this.entries ??= this.docs.map(withCodes);
        message.data.items = reranked(message.data.items, this.unanswered.shift(), this.entries);
      }
      this.dispatchEvent(new MessageEvent("message", { data: message }));
    }
  }

  window.Worker = new Proxy(BrowserWorker, {
    construct(target, parameters, subclass) {
      if (/workers\/search\.[^/]*js$/.test(parameters[0])) return new SearchWorker(parameters[0]);
      return Reflect.construct(target, parameters, subclass);
    },
  });
})();
