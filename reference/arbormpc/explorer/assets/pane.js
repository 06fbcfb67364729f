// One run: its timeline, its graph, and what stands beside them.

const RINGS = { witness: "witness of the failure", differs: "differs from the other run" };
const EDGES = { kept: "edge of this step", matched: "matched", parent: "to its parent", pointer: "points to" };

class Pane {
  // `actions` has goTo(step), pick(vertex) and redraw().
  constructor(run, actions) {
    this.run = run;
    this.actions = actions;
    this.element = document.querySelector("main").appendChild(copyOf("pane").firstElementChild);
    this.graph = new Graph(this.part("graph"), actions);
    this.timeline = new Timeline(this.part("timeline"), run.frames, actions.goTo);
    const [algorithm, ...options] = run.facts;
    this.put("algorithm", algorithm);
    const shared = option => data.runs.every(each => each.facts.includes(option));
    this.put("options", ...options.flatMap(each => [", ", shared(each) ? each : html("b", {}, each)]).slice(1));
    this.put("tally", run.tally + (run.stopped ? "; the run was stopped" : ""));
    this.part("tally").classList.toggle("failed", run.frames.some(frame => frame.failures.length));
    this.lines = run.listing.map(([text, , inner]) =>
      html("li", { class: inner ? "inner" : "" }, ...text.split("*").map((part, at) => (at % 2 ? html("b", {}, part) : part))));
    this.put("listing", html("h3", {}, run.heading), html("ol", {}, ...this.lines));
    this.put("replay", run.replay);
    this.put("coins", ...run.coins.map(coin => html("li", {}, coin)));
    this.part("chosen-coins").hidden = !run.coins.length;
    for (const button of this.part("zoom").children) {
      button.onclick = () => this.graph.zoom(Number(button.dataset.zoom));
    }
  }

  part(name) {
    return this.element.querySelector(`.${name}`);
  }

  put(name, ...children) {
    this.part(name).replaceChildren(...children.filter(Boolean));
  }

  // A run that is `waiting` has no step where the other has one, and shows its last.
  show(step, { picked, differs, waiting }) {
    const frame = this.run.frames[step];
    const rings = { differs, witness: frame.failures.flatMap(failure => failure.witness) };
    const where = frame.phase ? [frame.column] : [];
    this.element.classList.toggle("waiting", waiting);
    this.put("title", frame.title);
    this.put("facts", [...where, ...frame.facts, `round ${figure(frame.round)}`].join(" · "));
    this.put("sentence", waiting ? "This run has no such step, and stays at its last one." : frame.sentence);
    this.part("failures").hidden = !frame.failures.length;
    this.part("failures summary").textContent = `Failed: ${frame.failures.map(each => each.invariant).join(", ")}`;
    this.put("failures div", ...frame.failures.map(failure => html("p", {}, failure.text)));
    this.run.listing.forEach(([, steps], at) => this.lines[at].setAttribute("aria-current", steps.includes(frame.name)));
    this.timeline.show(step);
    this.legend(frame, rings);
    this.claims(step);
    this.vertex(step, picked);
    this.graph.show(frame, picked, rings);
  }

  legend(frame, rings) {
    const shown = frame.looks.map(look => looks[look]), used = new Set(shown.map(look => look.mark));
    const key = (sign, meaning) => html("li", {}, sign, meaning);
    const drawn = (table, found, kind) => Object.keys(table)
      .filter(name => found[name]?.length)
      .map(name => key(html("span", { class: `${kind} ${name}` }), table[name]));
    const bold = shown.some(look => look.high && look.mark.shape !== "triangle");
    this.put(
      "legend",
      ...data.marks.filter(mark => used.has(mark)).map(mark => key(icon(mark), mark.meaning)),
      bold && key(icon({ shape: "circle", paint: "hollow high" }), "bold: high"),
      shown.some(look => look.tag) && key(html("span", { class: "tag" }, "in blue:"), frame.tags),
      ...drawn(EDGES, frame.edges, "stroke"),
      ...drawn(RINGS, rings, "circle"),
    );
  }

  // Only an invariant's first failure is recorded, so it does not count as held after that.
  claims(step) {
    const { frames, claims } = this.run, { cases, failures } = frames[step];
    const failedAt = name => frames.findIndex(frame => frame.failures.some(each => each.invariant === name));
    const steps = name => frames.filter(frame => name in frame.cases).length;
    const rareFirst = Object.keys(cases).sort((a, b) => steps(a) - steps(b));
    const names = new Set([...failures.map(failure => failure.invariant), ...rareFirst]);
    const chips = [...names].map(name => {
      const at = failedAt(name), tried = counted(cases[name] ?? 0, "case");
      const [style, sign, verdict] =
        at === step ? ["failed", "✗", "failed"]
        : at >= 0 && at < step ? ["doubtful", "?", `failed in step ${at}`]
        : ["held", "✓", `held in ${tried}`];
      const text = `${name} ${verdict}: ${claims[name]}`;
      const button = html("button", { class: style, title: text, onclick: () => this.put("claim", text) });
      button.append(`${sign} ${name}`);
      return html("li", {}, button);
    });
    this.put("claims", ...(chips.length ? chips : [html("li", { class: "hint" }, "None.")]));
    this.put("claim");
  }

  vertex(step, picked) {
    if (picked === null) {
      const hint = "Click a vertex to see its ball, its history and its machine. The keys ← and → move through the steps.";
      this.put("vertex", html("h3", {}, "Vertex"), html("p", { class: "hint" }, hint));
      return;
    }
    const frame = this.run.frames[step], look = looks[frame.looks[picked]];
    const { name, hidden } = data.vertices[picked], history = this.history(step, picked);
    this.put(
      "vertex",
      html("h3", {}, "Vertex ", html("b", {}, name), html("span", {}, icon(look.mark), look.mark.meaning)),
      hidden && html("p", { class: "hint" }, `Not shown: ${counted(hidden, "neighbour")}.`),
      ...look.details.map(detail => html("p", {}, detail)),
      this.machine(frame, frame.sharing[picked], look.words),
      history,
    );
    const reached = [...history.querySelectorAll(".reached")].at(-1);
    if (reached) keepInView(history, reached);
  }

  // `sharing` counts the step's vertices on the picked one's machine.
  machine(frame, sharing, words) {
    if (!sharing) return null;
    const { memory } = this.run, used = words ?? frame.peak;
    const which = frame.machines > 1 ? `one of this step's ${figure(frame.machines)} machines` : "this step's one machine";
    const holder = words === null ? "The fullest machine held" : "The balls there take";
    const text = `It lies on ${which}, with ${counted(sharing - 1, "other")}. ${holder} ${figure(used)} of S = ${figure(memory)} words.`;
    return html("p", { class: "machine" }, text, html("meter", { max: memory, value: used }));
  }

  history(current, vertex) {
    const entries = this.run.frames.flatMap((frame, step) => {
      const { note, mark } = looks[frame.looks[vertex]];
      if (!note) return [];
      const attributes = {
        class: `${step <= current ? "reached" : ""} ${mark.paint.includes("red") ? "alarming" : ""}`,
        "aria-current": step === current,
        onclick: () => this.actions.goTo(step),
      };
      const heading = html("small", {}, `Step ${step} · ${frame.title}`);
      return html("li", {}, html("button", attributes, icon(mark), html("span", {}, heading, note)));
    });
    return html("ol", { class: "history", "aria-label": "History" }, ...entries);
  }
}
