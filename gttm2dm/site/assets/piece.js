// A piece's page. A view has `draw`, for the chosen variant, and may have `move`, for the place.
"use strict";

const piece = new Piece(pageData());
const player = new Player(byId("silence"));
const deck = new Deck(piece, player);
const views = [
  deck,
  ...[VariantView, ScoreView, CurvesView, TreeView, ReadingsView].map(
    (View) => new View(piece, player),
  ),
];

function move() {
  const { place, isPlaying } = player;
  for (const view of views) view.move?.(place, isPlaying);
}

function draw() {
  for (const view of views) view.draw();
  move();
}

piece.addEventListener("change", () => {
  player.load(piece.rendering.audio, piece.positions, piece.rendering.seconds);
  draw();
});
player.addEventListener("move", move);
player.addEventListener("toggle", move);
addEventListener("hashchange", () => deck.followAddress());
deck.followAddress();

let drawnWidth = innerWidth;
addEventListener("resize", () => {
  if (innerWidth === drawnWidth) return; // A phone's height changes as it scrolls.
  drawnWidth = innerWidth;
  draw();
});
