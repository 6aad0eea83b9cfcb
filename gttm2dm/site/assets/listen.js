// The blind test. Nothing on show tells the sides apart, not even their lengths.
"use strict";

const test = pageData();
const pairs = allPairs(test.pieces);
const session = new Session(pairs, draw);
const player = new Player(byId("silence"));
const setup = byId("setup");
const voteButtons = [...document.querySelectorAll(".votes button")];

/** The pair that is on show, the side that was played last, and the sides that were heard. */
let trial = null;

function draw() {
  const progress = session.sitting && session.progress;
  const pair = progress?.pair;
  setup.hidden = Boolean(session.sitting);
  byId("trial").hidden = !pair;
  byId("done").hidden = !session.sitting || Boolean(pair);
  byId("unkept").hidden = session.isKept;
  player.toggle(false);
  trial = pair ? { pair, side: null, heard: new Set() } : null;
  if (pair) {
    byId("progress").textContent = `Pair ${progress.done + 1} of ${progress.total}`;
    byId("piece").textContent = pair.piece.name;
    byId("composer").textContent = pair.piece.composer;
    byId("place").max = pair.piece.bar_seconds[pair.takes[0].audio].length - 1;
    load(0);
    player.seek(0);
    drawTrial();
  }
  drawActions(progress);
  if (session.sitting) byId(pair ? "piece" : "thanks").focus({ preventScroll: true });
}

function drawTrial() {
  if (!trial) return;
  SIDES.forEach((side, index) => {
    const isPlaying = player.isPlaying && trial.side === index;
    byId(`play-${side}`).setAttribute("aria-pressed", isPlaying);
    byId(`play-${side}`).classList.toggle("is-playing", isPlaying);
  });
  const mayVote = trial.heard.size === SIDES.length;
  for (const button of voteButtons) button.disabled = !mayVote;
  byId("advice").textContent = mayVote
    ? "Listen for as long as you like before you choose."
    : "Play both before you choose. Switching as it plays keeps the place.";
}

function drawActions(progress) {
  const count = session.votes.length;
  byId("save").textContent = `Save ${counted(count, "vote")} as CSV`;
  byId("save").classList.toggle("primary", !byId("done").hidden);
  byId("save").hidden = !count;
  byId("undo").hidden = !progress?.done;
  byId("next-listener").hidden = !session.sitting;
  byId("erase").hidden = !count || Boolean(session.sitting);
}

function drawSetup() {
  for (const box of setup.elements.kind) {
    const count = pairs.filter((pair) => pair.kind === box.value).length;
    box.parentElement.querySelector("small").textContent = counted(count, "pair");
    if (!count) Object.assign(box, { checked: false, disabled: true });
  }
  byId("start").disabled = !new FormData(setup).has("kind");
  byId("no-pairs").hidden = pairs.length > 0;
}

/** Places are counted in bars, which is all that the two sides have in common. */
function load(side) {
  const { piece, takes } = trial.pair;
  const seconds = piece.bar_seconds[takes[side].audio];
  player.load(piece.folder + takes[side].audio, [...seconds.keys()], seconds);
}

function play(side) {
  if (!trial) return;
  const isSwitch = trial.side !== side;
  // After a pause, the side that is still to be heard starts from the beginning.
  const isSecond = trial.heard.size === 1 && !trial.heard.has(side);
  if (isSecond && !player.isPlaying) player.seek(0);
  trial.side = side;
  load(side);
  if (!isSwitch || !player.isPlaying) player.toggle();
  drawTrial();
}

function vote(choice) {
  if (trial?.heard.size !== SIDES.length) return;
  session.vote(trial.pair, choice);
  draw();
}

function save() {
  const url = URL.createObjectURL(new Blob([session.csv(test.columns)], { type: "text/csv" }));
  const listeners = [...new Set(session.votes.map((each) => each.listener))];
  const name =
    listeners.length === 1 ? `votes-${listeners[0].replace(/[^\p{L}\p{N}]+/gu, "-")}` : "votes";
  html("a", { href: url, download: `${name}.csv` }).click();
}

function onClick(id, action) {
  byId(id).addEventListener("click", () => {
    action();
    draw();
  });
}

player.addEventListener("toggle", drawTrial);
player.addEventListener("move", () => {
  byId("place").value = player.place;
  // A side counts as heard only once it sounds, so a missing file gets no vote.
  if (!player.isPlaying || !player.audio.played.length || trial.heard.has(trial.side)) return;
  trial.heard.add(trial.side);
  drawTrial();
});
byId("place").addEventListener("input", ({ target }) => player.seek(target.valueAsNumber));
SIDES.forEach((side, index) => byId(`play-${side}`).addEventListener("click", () => play(index)));
for (const button of voteButtons) button.addEventListener("click", () => vote(button.value));
setup.addEventListener("change", drawSetup);
setup.addEventListener("submit", (event) => {
  event.preventDefault();
  const form = new FormData(setup);
  session.start(form.get("listener"), form.getAll("kind"), Number(form.get("pairs")));
  setup.elements.listener.value = "";
  draw();
});
byId("save").addEventListener("click", save);
onClick("undo", () => session.undo());
onClick("next-listener", () => session.end());
onClick(
  "erase",
  () => confirm("Erase all votes from this browser?") && session.end({ erase: true }),
);
addEventListener("beforeunload", (event) => {
  if (!session.isKept && session.votes.length) event.preventDefault();
});
onKeys({
  a: () => play(0),
  b: () => play(1),
  " ": () => play(trial?.side ?? 0),
  arrowleft: () => trial && player.seek(Math.ceil(player.place - 1.3)),
  arrowright: () => trial && player.seek(Math.floor(player.place + 1)),
  1: () => vote("a"),
  2: () => vote("same"),
  3: () => vote("b"),
});
drawSetup();
draw();
