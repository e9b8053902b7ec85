// The search box. The index is a sorted list of terms, cut into small scripts (see site_gen/render/archive/search.py).
// They are scripts, not JSON, because a page opened from disk may not fetch.
(() => {
  const [STATION, OPERATED, CLUB] = [0, 1, 2];
  const BACKWARDS = "~";
  const MOST_SHOWN = 8;
  const root = new URL("..", document.currentScript.src);
  const pages = new URL(`${document.documentElement.lang.replaceAll("-", "_")}/`, root);

  // The language switch keeps the place on the page, and the finder's state.
  for (const link of document.querySelectorAll(".languages a")) {
    link.addEventListener("click", () => Object.assign(link, { hash: location.hash, search: location.search }));
  }

  const box = document.querySelector("search");
  if (!box) return;
  const input = box.querySelector("input");
  const panel = element("div", box);
  const list = element("div", panel, { id: "suggestions", role: "listbox", "aria-label": input.getAttribute("aria-label") });
  const status = element("div", panel, { role: "status" });
  setAttributes(box, { role: "search" });
  setAttributes(input, {
    role: "combobox",
    placeholder: input.getAttribute("aria-label"),
    "aria-controls": list.id,
    "aria-autocomplete": "list",
    autocomplete: "off",
    autocapitalize: "characters",
    autocorrect: "off",
    spellcheck: "false",
    enterkeyhint: "go",
  });

  function setAttributes(target, attributes) {
    for (const [name, value] of Object.entries(attributes)) target.setAttribute(name, value);
    return target;
  }

  function element(tag, parent, attributes = {}) {
    return setAttributes(parent.appendChild(document.createElement(tag)), attributes);
  }

  const loading = new Map();
  const waiting = new Map();
  window.searchData = (name, data) => waiting.get(name)(data);

  function load(name) {
    if (!loading.has(name)) {
      const arrival = new Promise((resolve) => {
        waiting.set(name, resolve);
        const script = element("script", document.head, { src: new URL(`search/${name}.js`, root) });
        script.onerror = () => {
          loading.delete(name); // The next key tries again.
          resolve([]);
        };
      });
      loading.set(name, arrival);
    }
    return loading.get(name);
  }

  const termOf = (text) =>
    text.toUpperCase().normalize("NFKD").replace(/[Ø∅]/g, "0").replace(/[^\p{L}\p{N}]/gu, "").slice(0, 24);

  async function startingWith(prefix, mostChunks) {
    const firstTerms = await load("index");
    const start = Math.max(firstTerms.findLastIndex((first) => first < prefix), 0);
    const items = [];
    for (let chunk = start; chunk < Math.min(firstTerms.length, start + mostChunks); chunk++) {
      if (chunk > start && !firstTerms[chunk].startsWith(prefix)) break;
      for (const item of await load(chunk)) {
        const [key, kind, text, extra] = typeof item === "string" ? [item, STATION, item] : item;
        if (key.startsWith(prefix)) items.push({ key, kind, text, extra });
      }
    }
    return items;
  }

  const backwards = (text) => [...text].reverse().join("");

  // A slip is one character that is wrong, missing, too many, or swapped with the next.
  function isOneSlipApart(a, b) {
    let same = 0;
    while (same < a.length && a[same] === b[same]) same++;
    const [x, y] = [a.slice(same), b.slice(same)];
    const swapped = x[0] === y[1] && x[1] === y[0] && x.slice(2) === y.slice(2);
    return swapped || x.slice(1) === y.slice(1) || x.slice(1) === y || x === y.slice(1);
  }

  // One slip leaves the call's start or its end as it is.
  async function similarCalls(term) {
    if (term.length < 3) return [];
    const half = Math.floor(term.length / 2);
    const [byStart, byEnd] = await Promise.all([
      startingWith(term.slice(0, half), 4),
      startingWith(BACKWARDS + backwards(term.slice(half + 1)), 4),
    ]);
    const calls = [
      ...byStart.filter(({ kind }) => kind !== CLUB).map(({ key }) => key),
      ...byEnd.map(({ key }) => backwards(key.slice(1))),
    ];
    const near = [...new Set(calls)].filter((call) => isOneSlipApart(term, call)).slice(0, MOST_SHOWN);
    const found = await Promise.all(near.map(exactly));
    return found.flat().filter(({ kind }) => kind === STATION);
  }

  const exactly = async (term) => (await startingWith(term, 2)).filter(({ key }) => key === term);

  async function suggestions(typed) {
    const beginnings = await startingWith(termOf(typed), 2);
    if (beginnings.length) return { found: beginnings };
    // DL1ABC/P may have entered as DL1ABC. The call is the longest part, or of two alike the last.
    const parts = typed.split("/").map(termOf).filter(Boolean).reverse().sort((a, b) => b.length - a.length);
    const plain = parts.length > 1 ? await startingWith(parts[0], 2) : [];
    if (plain.length) return { found: plain };
    const similar = await similarCalls(parts[0]);
    return { found: similar, message: similar.length ? box.dataset.similar : box.dataset.none };
  }

  function firstOfEach(items) {
    const byText = new Map();
    for (const item of items) if (!byText.has(item.text)) byText.set(item.text, item);
    return [...byText.values()].slice(0, MOST_SHOWN);
  }

  function show(found, message = "") {
    list.replaceChildren();
    found.forEach(({ kind, text, extra }, index) => {
      const href = new URL(kind === CLUB ? extra : `calls/${text.toLowerCase().replaceAll("-", "--").replaceAll("/", "-")}.html`, pages);
      const option = element("a", list, { role: "option", id: `suggestion-${index}`, tabindex: -1, href });
      option.append(text, " ");
      const notes = { [OPERATED]: box.dataset.operated.replace("{call}", extra), [CLUB]: box.dataset.club };
      element("small", option).textContent = notes[kind] ?? "";
    });
    list.hidden = !found.length;
    status.textContent = message;
    input.setAttribute("aria-expanded", found.length > 0);
    select(0);
  }

  const selected = () => list.querySelector("[aria-selected=true]");

  function select(index) {
    const options = [...list.children];
    const chosen = options.at(index % options.length);
    for (const option of options) option.setAttribute("aria-selected", option === chosen);
    if (chosen) input.setAttribute("aria-activedescendant", chosen.id);
    else input.removeAttribute("aria-activedescendant");
  }

  let pending;
  async function update() {
    const typed = input.value;
    if (!termOf(typed)) return show([]);
    const { found, message } = await suggestions(typed);
    if (typed === input.value) show(firstOfEach(found), message);
  }

  for (const type of ["input", "focus"]) input.addEventListener(type, () => (pending = update()));
  input.addEventListener("keydown", async (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (step) {
      event.preventDefault();
      select([...list.children].indexOf(selected()) + step);
    } else if (event.key === "Escape") {
      show([]);
    } else if (event.key === "Enter") {
      await pending; // Quick fingers may be ahead of the index.
      selected()?.click();
    }
  });
  // Keeping the focus in the box lets a tap on a suggestion land before the list closes.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  input.addEventListener("blur", () => show([]));
  show([]);
})();
