// Pointing at a statement of the dependency graph dims all but its ancestors and descendants.
document.addEventListener("DOMContentLoaded", () => {
  const nodes = [...document.querySelectorAll(".dependencies .node")];
  const edges = [...document.querySelectorAll(".dependencies .edge")];

  function reached(name, from, to) {
    const names = new Set([name]);
    for (const current of names) {
      for (const edge of edges) if (edge.dataset[from] === current) names.add(edge.dataset[to]);
    }
    return names;
  }

  function pick(name) {
    const above = reached(name, "to", "from");
    const below = reached(name, "from", "to");
    for (const node of nodes) node.classList.toggle("dim", !above.has(node.dataset.name) && !below.has(node.dataset.name));
    for (const edge of edges) edge.classList.toggle("dim", !above.has(edge.dataset.to) && !below.has(edge.dataset.from));
  }

  function showAll() {
    for (const element of [...nodes, ...edges]) element.classList.remove("dim");
  }

  for (const node of nodes) {
    for (const event of ["mouseenter", "focus"]) node.addEventListener(event, () => pick(node.dataset.name));
    for (const event of ["mouseleave", "blur"]) node.addEventListener(event, showAll);
  }
});
