// The picture of the graph. Its vertices keep their places, and all panes share one view.

const MARGIN = 34, LONGEST_EDGE = 110, MOST_ZOOM = 40, MOST_URGENT = 8, MOST_LED = 40;

const extent = axis => Math.max(0, ...data.vertices.map(vertex => vertex[axis]));
const size = { x: extent("x"), y: extent("y") };
const view = { zoom: 1, x: size.x / 2, y: size.y / 2 };

// How far a typical vertex is from the next one, which sets the size of the marks.
const spacing = data.vertices
  .map(a => Math.min(1, ...data.vertices.map(b => (a === b ? 1 : Math.hypot(a.x - b.x, a.y - b.y)))))
  .sort((a, b) => a - b)[data.vertices.length >> 1] ?? 1;

const ruler = Object.assign(document.createElement("canvas").getContext("2d"), { font: "11px system-ui, sans-serif" });

class Graph {
  // `actions.pick` takes a vertex or null, and `actions.redraw` is called when the view has moved.
  constructor(element, actions) {
    this.element = element;
    this.actions = actions;
    element.onpointerdown = event => this.drag(event);
    element.ondblclick = event => this.zoom(2, event);
    element.onwheel = event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoom(Math.exp(-Math.max(-40, Math.min(40, event.deltaY)) / 100), event);
    };
    new ResizeObserver(() => this.draw()).observe(element);
  }

  get scale() {
    const { width, height } = this.element.getBoundingClientRect();
    const fit = (room, length) => Math.max(1, room - 2 * MARGIN) / Math.max(length, 1e-3);
    return view.zoom * Math.min(LONGEST_EDGE, fit(width, size.x), fit(height, size.y));
  }

  // Zoom around the pointer if there is one, or else around the picked vertex. 0 shows everything.
  zoom(factor, pointer) {
    const box = this.element.getBoundingClientRect(), before = this.scale;
    view.zoom = Math.max(1, Math.min(MOST_ZOOM, view.zoom * factor));
    if (view.zoom === 1) this.centre({ x: size.x / 2, y: size.y / 2 });
    else if (pointer) {
      const shift = 1 / before - 1 / this.scale;
      view.x += (pointer.clientX - box.left - box.width / 2) * shift;
      view.y += (pointer.clientY - box.top - box.height / 2) * shift;
    } else if (this.shown.picked !== null) this.centre(data.vertices[this.shown.picked]);
    this.actions.redraw();
  }

  centre({ x, y }) {
    Object.assign(view, { x, y });
  }

  // A press that does not move picks the nearest vertex, so that small marks are easy to hit.
  drag(start) {
    if (start.button) return;
    const from = { ...view }, { element } = this;
    let moved = false;
    element.setPointerCapture(start.pointerId);
    element.onpointermove = event => {
      const dx = event.clientX - start.clientX, dy = event.clientY - start.clientY;
      moved ||= Math.hypot(dx, dy) > 4;
      if (!moved) return;
      this.centre({ x: from.x - dx / this.scale, y: from.y - dy / this.scale });
      this.actions.redraw();
    };
    element.onlostpointercapture = () => (element.onpointermove = element.onpointerup = null);
    element.onpointerup = event => moved || this.actions.pick(this.nearest(event));
  }

  nearest({ clientX, clientY }) {
    const box = this.element.getBoundingClientRect();
    const far = this.points.map(at => Math.hypot(box.left + at.x - clientX, box.top + at.y - clientY));
    const least = Math.min(...far);
    return least < 20 ? far.indexOf(least) : null;
  }

  // `rings` holds, for each kind of ring, the vertices that get one.
  show(frame, picked, rings) {
    this.shown = { frame, picked, rings };
    this.draw();
  }

  draw() {
    if (!this.shown) return;
    const { frame, picked, rings } = this.shown, { scale } = this;
    const { width, height } = this.element.getBoundingClientRect();
    this.points = data.vertices.map(({ x, y }) => ({
      x: width / 2 + (x - view.x) * scale,
      y: height / 2 + (y - view.y) * scale,
    }));
    this.radius = Math.max(3, Math.min(9, 0.36 * spacing * scale));
    this.looks = frame.looks.map(look => looks[look]);
    const group = picked === null ? 0n : BigInt(`0x${this.looks[picked].group}`);
    const members = [...this.points.keys()].filter(vertex => (group >> BigInt(vertex)) & 1n);
    const ringed = Object.entries({ ...rings, picked: picked === null ? [] : [picked] });
    this.element.classList.toggle("zoomed", view.zoom > 1);
    this.element.replaceChildren(
      this.halo(new Set(members)),
      ...this.edges(frame.edges),
      ...this.points.map((_, vertex) => this.vertex(vertex)),
      ...ringed.flatMap(([kind, vertices]) => vertices.map(vertex => this.ring(vertex, kind))),
      ...this.labels(ringed.flatMap(([, vertices]) => (vertices.length > MOST_URGENT ? [] : vertices)).reverse()),
    );
  }

  path(pairs, attributes) {
    const at = vertex => `${this.points[vertex].x} ${this.points[vertex].y}`;
    return svg("path", { d: pairs.map(([u, v]) => `M${at(u)}L${at(v)}`).join(""), ...attributes });
  }

  halo(members) {
    const inside = data.edges.filter(ends => ends.every(end => members.has(end)));
    const dots = [...members].map(vertex => [vertex, vertex]);
    return this.path([...inside, ...dots], { class: "halo", "stroke-width": 3 * this.radius + 6 });
  }

  edges(styled) {
    const faded = ends => ends.some(end => this.looks[end].mark.gone);
    return [
      this.path(data.edges.filter(faded), { class: "edge faded" }),
      this.path(data.edges.filter(ends => !faded(ends)), { class: "edge" }),
      ...Object.entries(styled).flatMap(([style, pairs]) =>
        ["parent", "pointer"].includes(style) ? pairs.map(pair => this.arrow(pair)) : this.path(pairs, { class: `edge ${style}` })),
    ];
  }

  arrow(pair) {
    const [a, b] = pair.map(vertex => this.points[vertex]);
    const degrees = (Math.atan2(b.y - a.y, b.x - a.x) * 180) / Math.PI;
    const transform = `translate(${(a.x + b.x) / 2} ${(a.y + b.y) / 2}) rotate(${degrees})`;
    return svg("path", { d: "M5 0L-4 4V-4Z", class: "arrow", transform });
  }

  radiusOf(vertex) {
    const { mark, high } = this.looks[vertex];
    return this.radius * (high ? 1.35 : mark.paint.includes("small") ? 0.7 : 1);
  }

  vertex(vertex) {
    const { x, y } = this.points[vertex], { mark, high } = this.looks[vertex];
    const attributes = {
      d: data.shapes[mark.shape],
      class: `mark ${mark.paint}${high ? " high" : ""}`,
      transform: `translate(${x} ${y}) scale(${this.radiusOf(vertex)})`,
    };
    return svg("path", attributes, svg("title", {}, `${data.vertices[vertex].name}: ${mark.meaning}`));
  }

  ring(vertex, kind) {
    const { x, y } = this.points[vertex], gap = kind === "picked" ? 7 : 3.5;
    return svg("circle", { cx: x, cy: y, r: 1.3 * this.radiusOf(vertex) + gap, class: `ring ${kind}` });
  }

  // The `urgent` vertices are always named, and the others where there is room. Where a name has
  // none, its tag may still have some. Tags are placed first, since they are what the step found.
  labels(urgent) {
    const { radius } = this, { width, height } = this.element.getBoundingClientRect();
    const taken = this.points.map((at, owner) => ({ ...at, owner, across: radius + 3, down: radius + 3 }));
    // `mayCover` lets the words stand on other vertices, but never on other words.
    const place = (vertex, words, { pressing, mayCover } = {}) => {
      const at = this.points[vertex], across = ruler.measureText(words).width * (pressing ? 0.62 : 0.5);
      const away = 1.3 * this.radiusOf(vertex) + (pressing ? 9 : 2);
      const boxAt = (dx, dy, far) =>
        ({ x: Math.max(across + 2, Math.min(width - across - 2, at.x + dx)), y: at.y + dy, across: across + 1, down: 6, far });
      const around = [0, 1, -1, 2, -2, 3, -3, 4].map(turn => data.vertices[vertex].side + (turn * Math.PI) / 4);
      const near = around.map(angle => boxAt(Math.cos(angle) * (away + across), Math.sin(angle) * (away + 6)));
      // A long name may stand some lines above or below its vertex, and a line then leads to it.
      const lines = across > 20 && this.points.length <= MOST_LED ? [-1, 1, -2, 2, -3, 3, -4, 4, -5, 5] : [];
      const far = lines.map(line => boxAt(0, Math.sign(line) * (away + 8) + 15 * line, true));
      const offOwn = box => Math.abs(box.x - at.x) > across + radius / 2 || Math.abs(box.y - at.y) > radius + 4;
      const clear = box => offOwn(box) && box.y > 6 && box.y < height - 6 && taken.every(other =>
        other.owner === vertex || (mayCover && "owner" in other)
        || Math.abs(other.x - box.x) >= other.across + across || Math.abs(other.y - box.y) >= other.down + 5);
      const box = [...near, ...far].find(clear) ?? (pressing ? near[0] : null);
      if (box) taken.push(box);
      return box;
    };
    const inView = vertex => (({ x, y }) => x >= 0 && x <= width && y >= 0 && y <= height)(this.points[vertex]);
    const rank = vertex => (({ mark, high, tag }) => mark.gone - high - 2 * Boolean(tag))(this.looks[vertex]);
    const others = [...this.points.keys()].sort((a, b) => rank(a) - rank(b));
    const crowded = radius < 5.5;
    return [...new Set([...urgent, ...others])].filter(inView).flatMap(vertex => {
      const { short } = data.vertices[vertex], { tag, mark, high } = this.looks[vertex];
      const pressing = urgent.includes(vertex), note = tag && `[${tag}]`;
      const named = (pressing || high || !crowded) && place(vertex, short + note, { pressing });
      const box = named || (tag && (place(vertex, tag) ?? place(vertex, tag, { mayCover: true })));
      if (!box) return [];
      const style = pressing ? "urgent" : mark.gone ? "faded" : "";
      const tagged = tag && svg("tspan", { class: "tag" }, named ? note : tag);
      const label = svg("text", { x: box.x, y: box.y, class: style }, named && svg("tspan", {}, short), tagged);
      const { x, y } = this.points[vertex], side = Math.sign(box.y - y);
      const leader = svg("path", { d: `M${x} ${y + side * radius}V${box.y - side * 6}`, class: "leader" });
      return box.far ? [leader, label] : [label];
    });
  }
}
