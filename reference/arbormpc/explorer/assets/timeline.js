// A button for each step: a column for each iteration or stage, and a row for each phase.

class Timeline {
  constructor(element, frames, goTo) {
    this.element = element;
    const phases = [...new Set(frames.map(frame => frame.phase))].filter(Boolean).sort((a, b) => a - b);
    const placed = (area, style, ...children) => {
      const cell = html("div", { class: style }, ...children);
      cell.style.gridArea = area;
      return element.appendChild(cell);
    };
    phases.forEach((phase, row) => placed(`${row + 2} / 1`, "lane", `phase ${phase}`));
    let column = 1, cells;
    this.buttons = frames.map((frame, index) => {
      const before = frames[index - 1];
      if (frame.column !== before?.column || frame.iteration !== before.iteration) {
        placed(`1 / ${++column} / span ${1 + (phases.length || 1)}`, "heading", frame.column);
        cells = new Map();
      }
      if (!cells.has(frame.phase)) {
        const row = frame.phase ? phases.indexOf(frame.phase) + 2 : 2;
        const rows = frame.phase ? 1 : phases.length || 1;
        cells.set(frame.phase, placed(`${row} / ${column} / span ${rows}`, "cell"));
      }
      const attributes = {
        class: frame.failures.length ? "failed" : "",
        title: frame.title,
        "aria-label": `Step ${index}: ${frame.title}`,
        tabindex: -1,
        onclick: () => goTo(index),
      };
      return cells.get(frame.phase).appendChild(html("button", attributes, caption(frame, frames)));
    });
  }

  show(current) {
    this.buttons.forEach((button, index) => {
      button.classList.toggle("past", index < current);
      button.setAttribute("aria-current", index === current);
    });
    keepInView(this.element, this.buttons[current]);
  }
}

// A step goes by the last word before a comma or a number in its title. Crowded steps get initials.
function caption(frame, frames) {
  const word = frame.title.replace(/(,| \d).*/, "").trim().split(" ").at(-1) || "?";
  const crowded = frame.phase || frames.filter(other => other.column === frame.column).length > 3;
  return word[0].toUpperCase() + word.slice(1, frame.phase ? 1 : crowded ? 2 : undefined);
}

// Unlike scrollIntoView, this never moves the notebook around the page.
function keepInView(scroller, element) {
  const outer = scroller.getBoundingClientRect(), inner = element.getBoundingClientRect();
  if (inner.left < outer.left + 70 || inner.right > outer.right) {
    scroller.scrollLeft += inner.left - outer.left - outer.width / 2;
  }
  if (inner.top < outer.top || inner.bottom > outer.bottom) {
    scroller.scrollTop += inner.top - outer.top - (outer.height - inner.height) / 2;
  }
}
