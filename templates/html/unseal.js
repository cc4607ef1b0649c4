// Undoes render/html/sealing.py and sharing.py.
// SHA-256 is written out, since crypto.subtle is missing from a page that came by plain HTTP.

const LOCATOR_BYTES = 8, NONCE_BYTES = 12;
const PRIMES = [];
for (let n = 2; PRIMES.length < 64; n++) if (PRIMES.every((p) => n % p)) PRIMES.push(n);
const fractionBits = (x) => (x % 1) * 2 ** 32;
const SHA_START = Int32Array.from(PRIMES.slice(0, 8), (p) => fractionBits(Math.sqrt(p)));
const SHA_ROUNDS = Int32Array.from(PRIMES, (p) => fractionBits(Math.cbrt(p)));

const rotated = (x, by) => (x >>> by) | (x << (32 - by));
const utf8 = (text) => new TextEncoder().encode(text);
const hex = (bytes) => Array.from(bytes, (b) => b.toString(16).padStart(2, "0")).join("");

function sha256(bytes) {
  const padded = new Uint8Array((bytes.length + 72) & ~63), view = new DataView(padded.buffer);
  padded.set(bytes);
  padded[bytes.length] = 0x80;
  view.setUint32(padded.length - 4, bytes.length * 8);
  const state = SHA_START.slice(), w = [];
  for (let at = 0; at < padded.length; at += 64) {
    let [a, b, c, d, e, f, g, h] = state;
    for (let i = 0; i < 64; i++) {
      if (i < 16) w[i] = view.getInt32(at + 4 * i);
      else {
        const x = w[i - 15], y = w[i - 2];
        w[i] = (w[i - 16] + w[i - 7] + (rotated(x, 7) ^ rotated(x, 18) ^ (x >>> 3))
          + (rotated(y, 17) ^ rotated(y, 19) ^ (y >>> 10))) | 0;
      }
      const first = h + (rotated(e, 6) ^ rotated(e, 11) ^ rotated(e, 25)) + ((e & f) ^ (~e & g))
        + SHA_ROUNDS[i] + w[i];
      const second = (rotated(a, 2) ^ rotated(a, 13) ^ rotated(a, 22)) + ((a & b) ^ (a & c) ^ (b & c));
      h = g; g = f; f = e; e = (d + first) | 0;
      d = c; c = b; b = a; a = (first + second) | 0;
    }
    [a, b, c, d, e, f, g, h].forEach((word, i) => { state[i] += word; });
  }
  state.forEach((word, i) => view.setInt32(4 * i, word));
  return padded.subarray(0, 32);
}

function joined(first, second) {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

function pbkdf2(password, salt, rounds, length) {
  const key = password.length > 64 ? sha256(password) : password;
  const [inner, outer] = [0x36, 0x5c].map((pad) => new Uint8Array(64).map((_, i) => pad ^ key[i]));
  const derived = new Uint8Array(length + 31);
  for (let at = 0, n = 1; at < length; at += 32, n++) {
    let link = joined(salt, [n >>> 24, n >>> 16, n >>> 8, n]);
    for (let round = 0; round < rounds; round++) {
      link = sha256(joined(outer, sha256(joined(inner, link))));
      for (let i = 0; i < 32; i++) derived[at + i] ^= link[i];
    }
  }
  return derived.subarray(0, length);
}

function unsealed(base64, key) {
  const bytes = Uint8Array.from(atob(base64), (letter) => letter.charCodeAt(0));
  const hidden = bytes.subarray(NONCE_BYTES);
  const stream = pbkdf2(key, bytes.subarray(0, NONCE_BYTES), 1, hidden.length);
  const data = new Blob([hidden.map((byte, i) => byte ^ stream[i])]);
  return new Response(data.stream().pipeThrough(new DecompressionStream("deflate"))).json();
}

// As folded_id in course/students.py, in capitals.
function foldedId(typed) {
  const text = typed.normalize("NFKC").toLowerCase().toUpperCase().trim().replace(/^[#']+/, "");
  return text.match(/^0*([0-9]+)(?:[.,]0+)?$/)?.[1] ?? text;
}

// The sheet's code, its blank answer file and its HTML; or null, if nobody has this id.
async function contentFor(typed, vault) {
  for (const password of [`folded ${foldedId(typed)}`, `exact ${typed.trim()}`]) {
    const derived = pbkdf2(utf8(password), utf8(vault.salt), vault.rounds, 32);
    const page = vault.pages[hex(derived.subarray(0, LOCATOR_BYTES))];
    if (!page) continue;
    const [commonKey, pieces] = await unsealed(page, derived.subarray(LOCATOR_BYTES));
    const common = await unsealed(vault.common, utf8(commonKey));
    const text = pieces.map((piece) => (typeof piece === "number" ? common[piece] : piece)).join("");
    const end = text.indexOf("\0");
    return { ...JSON.parse(text.slice(0, end)), html: text.slice(end + 1) };
  }
  return null;
}
