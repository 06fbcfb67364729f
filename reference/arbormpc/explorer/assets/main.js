// Where the reader is, and the buttons, keys and slider that change it.

const { moments, difference, runs } = data;
const control = id => document.getElementById(id);
const state = { moment: 0, picked: data.around, phase: 0 };

const framesAt = moment => moments[moment].flatMap((step, side) => runs[side].frames[step] ?? []);
const phaseAt = moment => framesAt(moment)[0].phase;
const failedAt = moment => framesAt(moment).flatMap(frame => frame.failures);
const failures = [...moments.keys()].filter(moment => failedAt(moment).length);
const followed = () => [...moments.keys()].filter(moment => !state.phase || phaseAt(moment) === state.phase);

const panes = runs.map((run, side) => new Pane(run, {
  goTo: step => go(moments.findIndex(moment => moment[side] === step)),
  pick: picked => change({ picked }),
  redraw: () => panes.forEach(pane => pane.graph.draw()),
}));

function change(changes) {
  Object.assign(state, changes);
  const { moment, picked, phase } = state, reachable = followed();
  const steps = runs.map((_, side) => moments.findLast((each, at) => at <= moment && each[side] !== null)[side]);
  const differs = differing(moment);
  panes.forEach((pane, side) =>
    pane.show(steps[side], { picked, differs, waiting: moments[moment][side] === null }));
  control("slider").value = moment;
  control("phase").value = phase;
  control("find").value = data.vertices[picked]?.name ?? "";
  control("position").value = `${runs[1] ? "" : "Step "}${moment} of ${moments.length - 1}`;
  control("first").disabled = control("back").disabled = moment === reachable[0];
  control("last").disabled = control("next").disabled = moment === reachable.at(-1);
  if (runs[1]) control("difference").textContent = comparison(moment);
  control("difference").classList.toggle("here", moment === difference?.moment);
  // A frame in a notebook has no address of its own.
  if (window === top) location.replace(`#${moment}${picked === null ? "" : `,${picked}`}`);
}

function differing(moment) {
  const [one, other] = framesAt(moment);
  if (!other) return [];
  if (moment === difference?.moment && difference.vertices.length) return difference.vertices;
  const differ = (a, b) => a.mark !== b.mark || a.tag !== b.tag;
  return [...data.vertices.keys()].filter(at => differ(looks[one.looks[at]], looks[other.looks[at]]));
}

function comparison(moment) {
  if (!difference) return "The runs agree in every step.";
  if (moment === difference.moment) return [difference.text, ...(moment === moments.length - 1 ? [difference.ending] : [])].join(" ");
  if (moment === moments.length - 1) return difference.ending;
  return moment < difference.moment ? "The runs agree so far." : "The runs have parted.";
}

// Going to a step outside the phase that is followed ends the following.
function go(moment, changes = {}) {
  if (moment === undefined) return;
  change({ moment, phase: phaseAt(moment) === state.phase ? state.phase : 0, ...changes });
}

function follow(phase) {
  state.phase = phase;
  const reachable = followed(), now = framesAt(state.moment)[0];
  const beside = reachable.filter(moment => framesAt(moment)[0].iteration === now.iteration);
  const alike = beside.find(moment => framesAt(moment)[0].name === now.name);
  const nearest = reachable.findLast(moment => moment <= state.moment) ?? reachable[0];
  change({ moment: phase ? alike ?? beside[0] ?? nearest : state.moment });
}

function pickNamed(name) {
  const picked = data.vertices.findIndex(vertex => vertex.name === name);
  control("find").setCustomValidity(picked < 0 && name ? "No vertex that is shown has this name." : "");
  if (picked < 0 && name) return control("find").reportValidity();
  if (picked >= 0 && view.zoom > 1) panes[0].graph.centre(data.vertices[picked]);
  change({ picked: picked < 0 ? null : picked });
  // The arrow keys would move the cursor in the box, and not through the steps.
  if (picked >= 0) control("find").blur();
}

const moves = {
  first: () => go(followed()[0]),
  back: () => go(followed().findLast(moment => moment < state.moment)),
  next: () => go(followed().find(moment => moment > state.moment)),
  last: () => go(followed().at(-1)),
  "to-failure": () => {
    const moment = failures.find(each => each > state.moment) ?? failures[0];
    if (moment === undefined) return;
    go(moment, { picked: failedAt(moment).flatMap(failure => failure.witness)[0] ?? state.picked });
  },
  "to-difference": () => go(difference?.moment),
};
const KEYS = {
  Home: moves.first, ArrowLeft: moves.back, ArrowRight: moves.next, End: moves.last,
  f: moves["to-failure"], d: moves["to-difference"], Escape: () => change({ picked: null }),
};

for (const [id, move] of Object.entries(moves)) control(id).onclick = move;
document.onkeydown = event => {
  const move = KEYS[event.key] ?? KEYS[event.key.toLowerCase()];
  if (!move || event.ctrlKey || event.metaKey || event.altKey || event.target.id === "find") return;
  event.preventDefault();
  move();
};
control("slider").max = moments.length - 1;
control("slider").oninput = event => go(Number(event.target.value));
control("find").oninput = event => event.target.setCustomValidity("");
control("find").onchange = event => pickNamed(event.target.value);
control("find").onkeydown = event => event.key === "Enter" && pickNamed(event.target.value);
control("names").append(...data.vertices.map(({ name }) => html("option", { value: name })));

const phases = [...new Set([...moments.keys()].map(phaseAt))].filter(Boolean).sort((a, b) => a - b);
control("phase").append(new Option("All phases", 0), ...phases.map(phase => new Option(`Phase ${phase}`, phase)));
control("phase").onchange = event => follow(Number(event.target.value));
control("phase").hidden = !phases.length;
control("to-failure").hidden = !failures.length;
control("to-difference").hidden = !difference;
control("limit").textContent = data.limit;
document.body.classList.toggle("two", runs.length > 1);

const [, savedMoment, savedVertex] = (location.hash.match(/^#(\d+)(?:,(\d+))?$/) ?? []).map(Number);
if (difference) {
  panes.forEach((pane, side) => pane.timeline.buttons[moments[difference.moment][side]]?.classList.add("differs"));
  go(difference.moment);
} else if (failures.length) {
  state.moment = -1;
  moves["to-failure"]();
} else go(0);
if (data.around !== null) change({ picked: data.around });
if (savedMoment < moments.length) go(savedMoment, { picked: savedVertex < data.vertices.length ? savedVertex : null });
