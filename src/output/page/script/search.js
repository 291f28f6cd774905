// Finding an area by its name or code.

const MOST_MATCHES = 8;

/** @type {WeakMap<Area[], string[][]>} */
const foldedNames = new WeakMap();

/**
 * @param {string} text
 * @returns {string} Without accents or capitals.
 */
function folded(text) {
  return text.normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

/**
 * @param {string} text
 * @returns {number[]} Whole names first, then beginnings, then the rest.
 */
function areasMatching(text) {
  const wanted = folded(text);
  const names = foldedNames.get(data.areas) ?? data.areas.map(({ name, code }) => [folded(name), folded(code)]);
  foldedNames.set(data.areas, names);
  const fit = names.map((both) => Math.max(...both.map((name) => Number(name === wanted) + Number(name.startsWith(wanted)) + Number(name.includes(wanted)))));
  return fit.flatMap((score, area) => (wanted && score ? [area] : [])).sort((a, b) => fit[b] - fit[a]).slice(0, MOST_MATCHES);
}

/**
 * @param {HTMLInputElement} search Inside an element of the class `search`.
 * @param {(area: number) => void} onChoice
 */
function listenToSearch(search, onChoice) {
  const list = html("ul", { id: `${search.id}-matches`, class: "matches", role: "listbox", hidden: "" });
  filled(search, { role: "combobox", "aria-controls": list.id, "aria-expanded": "false", "aria-autocomplete": "list" }, []);
  search.closest(".search")?.append(list);
  /** @type {number[]} */
  let matches = [];
  let active = 0;
  /** @type {(area: number) => void} */
  const choose = (area) => {
    search.value = "";
    show();
    onChoice(area);
  };
  const show = () => {
    matches = areasMatching(search.value);
    active = Math.max(0, Math.min(active, matches.length - 1));
    const items = matches.map((area, index) => {
      const { name, level, parent } = data.areas[area];
      const detail = html("span", {}, parent === null ? level : `${level}, ${data.areas[parent].name}`);
      const item = html("li", { id: `${list.id}-${index}`, role: "option", "aria-selected": String(index === active) }, name, detail);
      item.addEventListener("mousedown", (event) => event.preventDefault());
      item.addEventListener("click", () => choose(area));
      return item;
    });
    list.replaceChildren(...(items.length ? items : [html("li", {}, word("noMatch"))]));
    list.hidden = !search.value.trim();
    filled(search, { "aria-expanded": String(!list.hidden), "aria-activedescendant": items[active]?.id ?? "" }, []);
  };
  search.addEventListener("input", () => {
    active = 0;
    show();
  });
  search.addEventListener("blur", () => (list.hidden = true));
  search.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && matches.length) choose(matches[active]);
    if (event.key !== "ArrowDown" && event.key !== "ArrowUp") return;
    event.preventDefault();
    active += ARROWS[event.key][1];
    show();
  });
}
