const tools = document.querySelector("search");
const [search, failuresOnly] = tools.querySelectorAll("input");
const features = Array.from(document.querySelectorAll(".feature"), (section) => ({
  section,
  cards: Array.from(section.querySelectorAll(".scenario"), (card) => ({ card })),
}));

// Headers and raw bodies are left out, or "json" would find everything.
function textOf(section, card) {
  const parts = card.querySelectorAll("h3, .tags, .prose, .step, td, tbody th, li > pre, .failure");
  const words = Array.from([section.firstChild, ...parts], (part) => part.textContent);
  return [...words, card.dataset.endpoints].join("\n").toLowerCase();
}

function filter() {
  const words = search.value.toLowerCase().match(/\S+/g) ?? [];
  let [shown, total] = [0, 0];
  for (const { section, cards } of features) {
    const before = shown;
    for (const entry of cards) {
      const { card } = entry;
      entry.text ??= textOf(section, card);
      const fits = !failuresOnly.checked || card.matches(".broken, .unfinished, .unrecorded");
      card.hidden = !fits || !words.every((word) => entry.text.includes(word));
      if (!card.hidden) shown++;
      total++;
    }
    section.hidden = shown === before;
  }
  const isFiltered = words.length > 0 || failuresOnly.checked;
  document.body.classList.toggle("filtered", isFiltered);
  tools.querySelector("output").value = isFiltered ? `${shown} of ${total} shown` : "";
}

// A link must lead somewhere, even to what the filter hides.
document.addEventListener("click", ({ target }) => {
  const id = target.closest("a[href^='#']")?.getAttribute("href").slice(1);
  if (!id || document.getElementById(id)?.checkVisibility() !== false) return;
  search.value = "";
  failuresOnly.checked = false;
  filter();
});

tools.addEventListener("input", filter);
tools.hidden = false;
