// Small helpers for all pages. Text only ever enters a page as text nodes.
"use strict";

const byId = (id) => document.getElementById(id);
const pageData = () => JSON.parse(byId("data").textContent);
const clamp = (value, least, most) => Math.min(Math.max(value, least), most);
const counted = (count, noun) => `${count} ${noun}${count === 1 ? "" : "s"}`;

function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  for (const child of children.flat(2)) element.append(child);
  return element;
}

function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Return the index of the last of the rising `values` that is at most `value`, or else 0. */
function indexAt(values, value) {
  let [low, high] = [0, values.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (values[middle] <= value) low = middle;
    else high = middle - 1;
  }
  return low;
}

function interpolate(x, xs, ys) {
  const index = Math.min(indexAt(xs, x), xs.length - 2);
  const share = clamp((x - xs[index]) / (xs[index + 1] - xs[index]) || 0, 0, 1);
  return ys[index] + share * (ys[index + 1] - ys[index]);
}

/** Run `actions[key]` on a key press, unless the focused control has a use for that key. */
function onKeys(actions) {
  addEventListener("keydown", (event) => {
    const action = actions[event.key.toLowerCase()];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    const claimants = ["[type=text]", "select"];
    if (event.key === " ") claimants.push("button", "summary", "[role=button]", "[type=checkbox]");
    if (event.key.startsWith("Arrow")) claimants.push("[type=radio]", ".scroller");
    if (event.target.matches(claimants.join())) return;
    event.preventDefault();
    const isStep = /Arrow|[,.]/.test(event.key);
    if (isStep || !event.repeat) action();
  });
}
