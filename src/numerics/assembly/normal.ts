// Standard normal numbers: the ziggurat of Marsaglia and Tsang on the generator xoroshiro128++ of Blackman and Vigna.
// The layer and the abscissa come from different bits of one 64-bit word, so they are independent.

const LAYERS = 256;
/** Where the tail begins, and the area of each layer under e^(-x²/2), for 256 layers. */
const TAIL = 3.654152885361009;
const AREA = 0.004928673233974658;
const ULP: f64 = 1.0 / 9007199254740992.0;

/** Layer i spans |x| < edge(i), between the heights height(i) and height(i + 1). Layer 0 includes the tail. */
const EDGES = memory.data(8 * (LAYERS + 1), 8);
const HEIGHTS = memory.data(8 * (LAYERS + 1), 8);
/** Each edge times 2^-53. */
const UNITS = memory.data(8 * LAYERS, 8);

function buildLayers(): void {
  let edge = TAIL;
  store<f64>(EDGES, AREA / Math.exp(-0.5 * TAIL * TAIL));
  for (let layer: usize = 1; layer < usize(LAYERS); layer++) {
    const height = Math.exp(-0.5 * edge * edge);
    store<f64>(EDGES + (layer << 3), edge);
    store<f64>(HEIGHTS + (layer << 3), height);
    edge = Math.sqrt(-2 * Math.log(height + AREA / edge));
  }
  store<f64>(HEIGHTS + 8 * LAYERS, 1);
  for (let at: usize = 0; at < usize(8 * LAYERS); at += 8) store<f64>(UNITS + at, ULP * load<f64>(EDGES + at));
}
buildLayers();

/** 64-bit constants from their halves, as tools that read this file as TypeScript would round a longer literal. */
const GOLDEN: u64 = (u64(0x9e3779b9) << 32) | u64(0x7f4a7c15);
const MIX_1: u64 = (u64(0xbf58476d) << 32) | u64(0x1ce4e5b9);
const MIX_2: u64 = (u64(0x94d049bb) << 32) | u64(0x133111eb);

/** The output function of SplitMix64. */
function mix(z: u64): u64 {
  z = (z ^ (z >> 30)) * MIX_1;
  z = (z ^ (z >> 27)) * MIX_2;
  return z ^ (z >> 31);
}

/** The rare draws that miss a layer's core take their further numbers from a SplitMix64 stream of their own. */
let spare: u64 = 0;

function nextSpare(): u64 {
  spare += GOLDEN;
  return mix(spare);
}

/** In (0, 1]. */
function uniform(): f64 {
  return f64(i64(nextSpare() >> 11) + 1) * ULP;
}

function beyondTail(): f64 {
  while (true) {
    const x = -Math.log(uniform()) / TAIL;
    if (-2 * Math.log(uniform()) > x * x) return TAIL + x;
  }
}

function outsideCore(bits: u64): f64 {
  spare = bits;
  while (true) {
    const layer = usize(bits & 255) << 3;
    const x = f64(i64(bits) >> 10) * load<f64>(UNITS + layer);
    if (Math.abs(x) < load<f64>(EDGES + layer, 8)) return x;
    if (layer === 0) return copysign<f64>(beyondTail(), x);
    const low = load<f64>(HEIGHTS + layer);
    if (low + uniform() * (load<f64>(HEIGHTS + layer, 8) - low) < Math.exp(-0.5 * x * x)) return x;
    bits = nextSpare();
  }
}

/** The draws that miss their layer's core are listed, each as its word and the address of its number, and mended in bulk. */
const CHUNK = 256;
const MISSES = memory.data(16 * CHUNK, 16);

/** The first `count` numbers of block `block` of the stream with a 128-bit key, into one lane of `out`. */
export function normals(key0: u32, key1: u32, key2: u32, key3: u32, block: f64, out: usize, count: usize): void {
  const offset = u64(block) * GOLDEN;
  let s0 = mix(((u64(key0) << 32) | u64(key1)) + offset);
  let s1 = mix(((u64(key2) << 32) | u64(key3)) + s0);
  for (const end = out + (count << 4); out < end;) {
    let miss = MISSES;
    // A call inside this loop would keep its state out of the registers.
    for (const stop = min(end, out + (usize(CHUNK) << 4)); out < stop; out += 16) {
      const bits = rotl<u64>(s0 + s1, 17) + s0;
      s1 ^= s0;
      s0 = rotl<u64>(s0, 49) ^ s1 ^ (s1 << 21);
      s1 = rotl<u64>(s1, 28);
      const layer = usize(bits & 255) << 3;
      const x = f64(i64(bits) >> 10) * load<f64>(layer, UNITS);
      store<f64>(out, x);
      if (Math.abs(x) >= load<f64>(layer, EDGES + 8)) {
        store<u64>(miss, bits);
        store<usize>(miss, out, 8);
        miss += 16;
      }
    }
    for (let at = MISSES; at < miss; at += 16) store<f64>(load<usize>(at, 8), outsideCore(load<u64>(at)));
  }
}
