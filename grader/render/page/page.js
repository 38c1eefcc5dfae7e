// Walk is a cursor on one finding's run. It shows the same row in the timeline, in the list of
// steps, in the source and in the nodes.
class Walk {
  constructor(root) {
    this.root = root;
    this.rows = [...root.querySelectorAll(".rows li")];
    this.sources = [...root.querySelectorAll(".source")];
    this.sources.forEach((source, i) => (source.hidden = i > 0));
    this.nodes = root.querySelector(".heap") && new Nodes(root.querySelector(".heap"));
    this.moves = {
      first: () => 0,
      back: () => this.at - 1,
      next: () => this.at + 1,
      last: () => this.rows.length - 1,
      fault: () => Number(root.dataset.fault),
    };
    for (const move in this.moves) {
      root.querySelector("button." + move).addEventListener("click", () => this.move(move));
    }
    root.addEventListener("click", (event) => {
      const target = event.target.closest("[data-row]");
      if (target) this.show(Number(target.dataset.row));
    });
    addEventListener("resize", () => this.show(this.at));
    this.move("fault");
  }

  move(name) {
    this.show(this.moves[name]());
  }

  show(index) {
    this.at = Math.max(0, Math.min(index, this.rows.length - 1));
    for (const element of this.root.querySelectorAll("[data-row]")) {
      element.classList.toggle("now", Number(element.dataset.row) === this.at);
      element.classList.toggle("later", Number(element.dataset.row) > this.at);
    }
    for (const move in this.moves) {
      const target = this.moves[move]();
      this.root.querySelector("button." + move).ariaDisabled = target === this.at || !this.rows[target];
    }
    this.root.querySelector("output").textContent = this.at + 1 + " of " + this.rows.length;
    const row = this.rows[this.at];
    centreColumn(this.root.querySelector(".tick.now"), this.root.querySelector(".scroll"));
    this.showSource(row);
    centreRow(row, row.parentElement);
    this.nodes?.show(row, this.rows[this.at - 1]);
  }

  // A call has no line of its own, so the source turns to its first step; a return, to its last.
  showSource(row) {
    this.root.querySelector(".source .now")?.classList.remove("now");
    this.root.querySelector(".rows .quote")?.remove();
    const near = row.matches(".call") ? this.rows.slice(this.at) : this.rows.slice(0, this.at + 1).reverse();
    const placed = near.find((r) => r.dataset.file && r.dataset.thread === row.dataset.thread);
    const source = this.sources.find((s) => s.dataset.file === placed?.dataset.file);
    const line = source?.querySelectorAll("li")[placed.dataset.line - 1];
    if (!line) return;
    this.sources.forEach((s) => (s.hidden = s !== source));
    line.dataset.thread = row.dataset.thread;
    line.classList.toggle("now", placed === row);
    centreRow(line, source);
    if (placed === row) row.append(quote(line));
  }

  // How many pixels of this walk are in the window.
  visible() {
    const box = this.root.getBoundingClientRect();
    return Math.min(box.bottom, innerHeight) - Math.max(box.top, 0);
  }
}

// quote copies a line's code, for a screen too narrow to have it alongside.
function quote(line) {
  const code = line.querySelector("code").cloneNode(true);
  code.className = "quote";
  return code;
}

// These scroll one pane; scrollIntoView would move the whole page too.
function centreRow(element, pane) {
  pane.scrollTop = element.offsetTop + (element.offsetHeight - pane.clientHeight) / 2;
}

function centreColumn(element, pane) {
  pane.scrollLeft = element.offsetLeft + (element.offsetWidth - pane.clientWidth) / 2;
}

const walks = [...document.querySelectorAll(".walk")].map((root) => new Walk(root));

const keysAnywhere = { ArrowLeft: "back", ArrowRight: "next" };
const keysWithFocus = { ...keysAnywhere, ArrowUp: "back", ArrowDown: "next", Home: "first", End: "last" };

// Keys go to the walk that has the focus, or else to the one that is most in view.
document.addEventListener("keydown", (event) => {
  const inView = walks.filter((walk) => walk.visible() > 0).sort((a, b) => b.visible() - a.visible());
  const focused = inView.find((walk) => walk.root.contains(document.activeElement));
  const walk = focused ?? inView[0] ?? walks[0];
  const move = (focused ? keysWithFocus : keysAnywhere)[event.key];
  if (!walk || !move || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  walk.move(move);
});
