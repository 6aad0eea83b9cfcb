// The pairs of a listening test, and their random order.
"use strict";

const SIDES = ["a", "b"];
const LABELS = ["tree", "alg", "palette"];

/** Return what a pair tests, or null if its sides differ in more than one respect. */
function kindOf(first, second) {
  if (first.palette === "flat" || second.palette === "flat") return "flat";
  // A .mus file's own marks have no Alg, so they stand against the tree under every Alg.
  const differing = LABELS.filter(
    (name) => first[name] && second[name] && first[name] !== second[name],
  );
  return differing.length === 1 ? differing[0] : null;
}

/** Return a key that is the same whichever side is A. */
function pairKey(pieceName, takes) {
  return JSON.stringify([
    pieceName,
    ...takes.map((take) => LABELS.map((name) => take[name]).join()).sort(),
  ]);
}

/** Return every pair that can be told apart. No two recordings meet twice in one kind of pair. */
function allPairs(pieces) {
  const pairs = new Map();
  for (const piece of pieces) {
    piece.takes.forEach((first, index) => {
      for (const second of piece.takes.slice(index + 1)) {
        const kind = kindOf(first, second);
        const heard = JSON.stringify([piece.folder, kind, ...[first.audio, second.audio].sort()]);
        // Flat meets only the first variant, or half of the test would be about it.
        const isWanted = kind === "flat" ? index === 0 : kind !== null;
        if (!isWanted || first.audio === second.audio || pairs.has(heard)) continue;
        const takes = [first, second];
        pairs.set(heard, { piece, kind, takes, key: pairKey(piece.name, takes) });
      }
    });
  }
  return [...pairs.values()];
}

/** Return the pairs in an order, and each with its sides in an order, that `seed` fixes. */
function shuffled(pairs, seed) {
  const drawn = pairs.map((pair) => {
    const takes = lot(`side ${seed} ${pair.key}`) < 0.5 ? pair.takes : [...pair.takes].reverse();
    return { ...pair, takes, rank: lot(`rank ${seed} ${pair.key}`) };
  });
  return drawn.sort((first, second) => first.rank - second.rank);
}

/** Hash a text to 0..1, by FNV-1a and then MurmurHash3's final mixing. */
function lot(text) {
  let hash = 0x811c9dc5;
  for (const character of text) hash = Math.imul(hash ^ character.codePointAt(0), 0x01000193);
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return ((hash ^ (hash >>> 16)) >>> 0) / 2 ** 32;
}
