"use strict";

// Nodes draws the memory of a run as it stands after one row: a box for each node, and an arrow
// for each pointer.
class Nodes {
  constructor(root) {
    this.root = root;
    this.graph = root.querySelector(".graph");
    const all = root.querySelectorAll(".node");
    this.views = [...root.querySelectorAll("data")].map((view) => (view.value.match(/\d+/g) ?? []).flatMap((i) => all[i] ?? []));
  }

  viewOf(row) {
    return new Map((this.views[row?.dataset.view - 1] ?? []).map((node) => [node.dataset.name, node.cloneNode(true)]));
  }

  show(row, rowAbove) {
    const nodes = this.viewOf(row);
    this.root.querySelector(".blank").hidden = nodes.size > 0;
    markChanges(nodes, this.viewOf(rowAbove));
    arrange(nodes);
    this.graph.replaceChildren(...nodes.values());
    this.graph.append(arrows(nodes));
    const changed = this.graph.querySelector(".node .changed");
    if (changed) {
      centreColumn(changed, this.graph.parentElement);
      centreRow(changed, this.graph.parentElement);
    }
  }
}

function markChanges(nodes, before) {
  for (const [name, node] of nodes) {
    const old = [...(before.get(name)?.children ?? node.children)].map((field) => field.textContent);
    for (const field of node.children) field.classList.toggle("changed", !old.includes(field.textContent));
  }
}

function pointersOf(node, nodes) {
  return [...node.querySelectorAll("[data-to]")].map((field) => ({ field, to: nodes.get(field.dataset.to) })).filter(({ to }) => to);
}

// arrange puts each node to the right of those that point to it, cycles aside. What the object leads
// to comes first, so that it stays in place while loose nodes come and go.
function arrange(nodes) {
  const columns = new Map();
  const taken = new Set();
  const byName = [...nodes.values()].sort((a, b) => a.dataset.name.localeCompare(b.dataset.name, "en", { numeric: true }));
  const root = byName.find((node) => node.matches(".root"));
  const whole = !byName.some((node) => node.matches("[data-cut]") || node.querySelectorAll("[data-to]").length > pointersOf(node, nodes).length);
  const targets = new Set(byName.flatMap((node) => pointersOf(node, nodes).map(({ to }) => to)));
  for (const start of [root, ...byName.filter((node) => !targets.has(node)), ...byName]) {
    if (!start || columns.has(start)) continue;
    const anchor = columns.get(pointersOf(start, nodes).find(({ to }) => columns.has(to))?.to);
    const first = anchor ? Math.max(anchor - 1, 1) : Math.max(0, ...columns.values()) + 1;
    const order = [];
    const visit = (node) => {
      columns.set(node, first);
      for (const { to } of pointersOf(node, nodes).reverse()) if (!columns.has(to)) visit(to);
      order.unshift(node);
    };
    visit(start);
    order.forEach((node, i) => {
      const column = columns.get(node);
      for (const { to } of pointersOf(node, nodes)) {
        if (order.indexOf(to) > i) columns.set(to, Math.max(columns.get(to), column + 1));
      }
      let row = anchor ? 2 : 1;
      while (taken.has(row + " / " + column)) row++;
      taken.add((node.style.gridArea = row + " / " + column));
      node.classList.toggle("loose", Boolean(root) && start !== root && whole);
    });
  }
}

// arrows runs each pointer through the gaps of the grid, so that none crosses a node.
function arrows(nodes) {
  const create = (tag) => document.createElementNS("http://www.w3.org/2000/svg", tag);
  const svg = create("svg");
  const rightOf = (node) => node.offsetLeft + node.offsetWidth;
  let detours = 0;
  for (const node of nodes.values()) {
    for (const { field, to } of pointersOf(node, nodes)) {
      const y = field.offsetTop + field.offsetHeight / 2;
      let way = `M${rightOf(node)} ${y}`;
      if (to.style.gridColumnStart - node.style.gridColumnStart === 1) {
        way += `h12 L${to.offsetLeft - 12} ${to.offsetTop + 11} h11 m-6 -4 l6 4 l-6 4`;
      } else {
        const lane = detours++ % 5;
        way += `h${5 + 3 * lane} V${to.offsetTop - 10 - 4 * lane} H${to.offsetLeft + 14 + 9 * lane} V${to.offsetTop - 1} m-4 -6 l4 6 l4 -6`;
      }
      const path = svg.appendChild(create("path"));
      path.setAttribute("d", way);
      path.classList.toggle("changed", field.matches(".changed"));
    }
  }
  return svg;
}

