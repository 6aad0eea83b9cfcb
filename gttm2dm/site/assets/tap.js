// The tapping page's controls: what each key and button does.
"use strict";

const RUN_UP_SECONDS = 3; // Played before a place that is to be heard or tapped again.
const PLAYHEAD_SHARE = 0.45; // Where the playhead stands in the chart while it scrolls.
const STEP_SECONDS = 2;
const PAD_REST_MILLISECONDS = 1500;

const data = JSON.parse(byId("data").textContent);
const audio = byId("audio");
const player = new Player(audio, decodeBase64(byId("mp3").textContent), data.leadIn);
const chart = new Chart(byId("chart"), byId("overview"), data);
const store = new Store(data.key, refresh);

let average, beatTimes; // Of the takes in use; `refresh` sets them.
let chosenNumber = null;
let tapping = null; // While a take is tapped: { old, fresh }, its earlier taps and its new ones.
let viewStart = 0;
let frame = null;
let padRestsUntil = 0;

const takeNumbered = (number) => store.session.takes.find((take) => take.number === number);
const chosenTake = () =>
  takeNumbered(chosenNumber) ?? (tapping ? null : store.session.takes.at(-1));
const takesInUse = () => store.session.takes.filter((take) => take.used);
const viewSpan = () => Math.min(Number(byId("zoom").value), data.leadIn + chart.duration);
const asTap = (time) => Number(Math.max(time, 0).toFixed(3));
const say = (text) => (byId("status").textContent = text);

// Showing

function refresh() {
  average = reconcile(store.session);
  beatTimes = average.beats.map((beat) => beat.time);
  const take = chosenTake();
  document.body.classList.toggle("tapping", Boolean(tapping));
  byId("review").inert = byId("position").disabled = Boolean(tapping);
  byId("pad-action").textContent = tapping ? "Tap" : take ? "Start another take" : "Start a take";
  byId("pad-hint").textContent = padHint();
  for (const id of ["retap", "add", "remove"]) byId(id).disabled = !take;
  byId("undo").disabled = !store.canUndo;
  byId("save").disabled = !beatTimes.length;
  if (!store.isKept) complain("This browser does not keep your takes. Save them before you leave.");
  if (!tapping) {
    listTakes(store.session.takes, take, actions);
    listFlags(average.flags, actions);
    byId("summary").textContent = summarise(average, takesInUse().length, data.roll?.beatCount);
  }
  redraw();
}

function padHint() {
  if (!tapping) return "The recording plays from its beginning";
  const recent = tapping.fresh.slice(-4);
  if (recent.length < 2) return "on every beat, here or with the space bar";
  return `${counted(tapping.fresh.length, "tap")} · ${Math.round(60 / mean(gapsOf(recent)))} bpm`;
}

function complain(text) {
  Object.assign(byId("problem"), { textContent: text, hidden: false });
}

function redraw() {
  frame ??= requestAnimationFrame(drawFrame);
}

function drawFrame() {
  const [time, span] = [player.time, viewSpan()];
  const isOutOfView = time < viewStart || time > viewStart + span;
  if (!audio.paused || isOutOfView) viewStart = time - PLAYHEAD_SHARE * span;
  viewStart = clamp(viewStart, -data.leadIn, chart.duration - span);
  const flags = tapping ? [] : average.flags;
  const { takes } = store.session;
  chart.draw({
    time,
    start: viewStart,
    span,
    beats: beatTimes,
    takes,
    chosen: chosenTake(),
    flags,
  });
  byId("clock").textContent = `${formatTime(time, 1)} / ${formatTime(chart.duration, 1)}`;
  byId("position").value = time;
  byId("position").ariaValueText = formatTime(time);
  byId("play").textContent = tapping ? "Finish" : audio.paused ? "Play" : "Pause";
  player.advance(byId("clicks").checked && !tapping ? beatTimes : []);
  frame = null;
  if (!audio.paused) redraw();
}

// Tapping

function startTapping(number, from) {
  chosenNumber = number;
  tapping = { old: takeNumbered(number)?.taps ?? [], fresh: [] };
  player.seek(from);
  player.play();
  byId("pad").focus();
  say(`Tapping take ${number}. It ends with the recording, or when you press Finish.`);
  refresh();
}

function startTake() {
  const number = Math.max(0, ...store.session.takes.map((take) => take.number)) + 1;
  startTapping(number, Math.min(data.audible[0] - data.leadIn, 0));
}

function tap(event) {
  const { old, fresh } = tapping;
  const time = asTap(player.timeOf(event));
  if (time <= fresh.at(-1)) return; // As during the lead-in, where every tap counts as 0.
  fresh.push(time);
  const keep = (session) => {
    if (!takeNumbered(chosenNumber)) session.takes.push({ number: chosenNumber, used: true });
    takeNumbered(chosenNumber).taps = punchIn(old, fresh);
  };
  store.change(keep, { continues: fresh.length > 1 });
  byId("pad").animate({ filter: ["brightness(0.85)", "none"] }, 150);
}

function finishTapping() {
  if (!tapping) return;
  const count = tapping.fresh.length;
  tapping = null;
  say(count ? `Take ${chosenNumber}: ${counted(count, "new tap")}.` : "Nothing was tapped.");
  // One who is still tapping when the recording ends must not start a new take by it.
  padRestsUntil = audio.ended ? performance.now() + PAD_REST_MILLISECONDS : 0;
  refresh();
}

function pressPad(event) {
  if (tapping) tap(event);
  else if (performance.now() > padRestsUntil) startTake();
}

// Editing

function edit(message, change) {
  store.change(change);
  say(message);
}

const actions = {
  choose(take) {
    chosenNumber = take.number;
    refresh();
  },
  use: (take, used) => store.change(() => (take.used = used)),
  deleteTake: (take) =>
    edit(`Take ${take.number} is deleted. Undo brings it back.`, (session) => {
      session.takes.splice(session.takes.indexOf(take), 1);
      if (!session.takes.length) session.rulings = [];
    }),
  listen({ take, times }) {
    actions.choose(take);
    player.seek(times[0] - RUN_UP_SECONDS);
    player.play({ until: times.at(-1) + RUN_UP_SECONDS });
    byId("chart").scrollIntoView({ block: "nearest" });
  },
  mend: (flag) => edit(`Take ${flag.take.number} is mended.`, () => mend(flag)),
  overrule: (flag) =>
    edit(`Take ${flag.take.number} stands.`, (session) => overrule(session, flag)),
};

function addTap() {
  const [take, time] = [chosenTake(), asTap(player.time)];
  if (take.taps.includes(time)) return say("There is a tap here already.");
  edit(`Added a tap at ${formatTime(time, 1)}.`, () =>
    mend({ kind: "missed", take, times: [time] }),
  );
}

function removeTap() {
  const take = chosenTake();
  const time = take.taps[nearestIndex(take.taps, player.time)];
  const isNear = Math.abs(time - player.time) < usualGap(take.taps, time);
  if (!isNear) return say("Move the playhead to the tap that is to go.");
  edit(`Removed the tap at ${formatTime(time, 1)}.`, () =>
    mend({ kind: "doubled", take, times: [time] }),
  );
}

/** Go to the chosen take's next or last tap, or a few seconds on where it has none. */
function step(direction) {
  const [taps, time] = [chosenTake()?.taps ?? [], player.time];
  const index = countBefore(taps, time + 0.002 * direction) - (direction < 0 ? 1 : 0);
  player.seek(taps[index] ?? time + direction * STEP_SECONDS);
}

function save() {
  const csv = new Blob([beatsCsv(average.beats, takesInUse())], { type: "text/csv" });
  const link = { href: URL.createObjectURL(csv), download: byId("save").dataset.name };
  Object.assign(document.createElement("a"), link).click();
}

// Wiring

const BUTTONS = {
  play: () => (audio.paused ? player.play() : audio.pause()),
  retap: () => startTapping(chosenTake().number, player.time - RUN_UP_SECONDS),
  add: addTap,
  remove: removeTap,
  undo() {
    store.undo();
    say("Undone.");
  },
  "mend-all": () =>
    edit("Mended.", () => average.flags.filter((flag) => flag.outvoted).forEach(mend)),
  save,
};
const BUTTON_OF_KEY = { p: "play", r: "retap", a: "add", x: "remove", z: "undo", s: "save" };
const DIRECTION_OF_KEY = { arrowleft: -1, arrowright: 1 };

/** What a key does now, if anything. A focused control keeps the keys that work it. */
function actionOfKey(event) {
  const key = event.key.toLowerCase();
  const isPad = event.target === byId("pad");
  if (key === "escape" || (key === "p" && tapping)) return () => audio.pause();
  if (key === " " || (key === "enter" && isPad)) {
    const isFree =
      tapping || isPad || !event.target.matches("button, select, input:not(#position)");
    return isFree && (() => event.repeat || pressPad(event));
  }
  if (tapping || event.target.matches("select")) return null;
  if (key in DIRECTION_OF_KEY)
    return event.target.type !== "radio" && (() => step(DIRECTION_OF_KEY[key]));
  return key in BUTTON_OF_KEY && (() => event.repeat || byId(BUTTON_OF_KEY[key]).click());
}

addEventListener("keydown", (event) => {
  const action = !(event.ctrlKey || event.metaKey || event.altKey) && actionOfKey(event);
  if (!action) return;
  event.preventDefault();
  action();
});

// A tap counts when the finger lands. A take starts on a click, so that scrolling starts none.
let wasTap = false;
byId("pad").onpointerdown = (event) => {
  wasTap = Boolean(tapping);
  if (wasTap) tap(event);
};
byId("pad").onclick = (event) => {
  if (!wasTap) pressPad(event);
  wasTap = false;
};

for (const [id, action] of Object.entries(BUTTONS)) {
  byId(id).onclick = (event) => {
    if (event.detail) byId(id).blur(); // After a mouse click, Space is for the pad again.
    action();
  };
}
byId("chart").onclick = ({ offsetX, target }) => {
  if (!tapping) player.seek(viewStart + (offsetX / target.clientWidth) * viewSpan());
};
byId("position").max = chart.duration;
byId("position").oninput = ({ target }) => player.seek(target.valueAsNumber);
byId("speed").onchange = ({ target }) => (audio.playbackRate = Number(target.value));
byId("zoom").onchange = redraw;

audio.onpause = finishTapping;
audio.onerror = () => {
  finishTapping();
  complain("This browser cannot play the recording. Open the page in another.");
};
for (const name of ["play", "seeking"]) audio.addEventListener(name, redraw);
addEventListener("resize", redraw);
addEventListener(
  "beforeunload",
  (event) => !store.isKept && beatTimes.length && event.preventDefault(),
);
matchMedia("(prefers-color-scheme: dark)").onchange = redraw;
player.seek(0);
refresh();
