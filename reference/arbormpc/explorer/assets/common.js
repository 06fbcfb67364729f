// The page's data, and the two ways to make an element. Text enters only as text nodes.

const data = JSON.parse(document.getElementById("data").textContent);

const looks = data.looks.map(([mark, high, words, ...texts]) => {
  const [note, tag, group, ...details] = texts.map(text => data.texts[text]);
  return { mark: data.marks[mark], high: Boolean(high), words, note, tag, group, details };
});

const figure = number => number.toLocaleString("en");
const counted = (number, noun) => `${figure(number)} ${noun}${number === 1 ? "" : "s"}`;

function setAttributes(element, attributes) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else element.setAttribute(name, value);
  }
  return element;
}

function filled(element, attributes, children) {
  setAttributes(element, attributes).append(...children.filter(Boolean));
  return element;
}

const html = (name, attributes = {}, ...children) =>
  filled(document.createElement(name), attributes, children);

const svg = (name, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", name), attributes, children);

const copyOf = template => document.getElementById(template).content.cloneNode(true);

function icon(mark) {
  const size = mark.paint.includes("small") ? 0.75 : 1;
  const shape = { d: data.shapes[mark.shape], class: `mark ${mark.paint}`, transform: `scale(${size})` };
  return svg("svg", { viewBox: "-1.7 -1.7 3.4 3.4", class: "icon" }, svg("path", shape));
}
