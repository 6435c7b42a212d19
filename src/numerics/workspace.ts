// Lets the kernel work on arrays where they lie, with no copying in and out, and with nothing to free.
//
// All workspaces of one kind share one region of the kernel's memory, and begin at its berths in turn, so that the few of
// one study lie side by side. Entering one puts any that are in its way aside, in ordinary arrays, and brings its own numbers back.
import type { Pair } from './kernel.js';

export interface Workspace<Value> {
  /** What was built. Its pairs hold their numbers from `enter` until another workspace of the region is entered. */
  value: Value;
  enter: () => void;
}

interface Tenant {
  start: number;
  end: number;
  isResident: boolean;
  aside?: Float64Array;
}

/** Long arrays that lie a power of two apart compete for the same few places in the cache. */
const STAGGER = 24;
/** The berths lie within the first 2^18 numbers of a region. A stepper of 1,024 modes fits between two. */
const [BERTHS, BERTH] = [8, 2 ** 15 + 2 * STAGGER];

/** Who last moved in at each berth of a region, and the berth whose turn it is. */
interface Harbour {
  region: Float64Array;
  tenants: Tenant[];
  next: number;
}

const harbours = new Map<Float64Array, Harbour>();
let building: { harbour: Harbour; tenant: Tenant } | undefined;

/** Puts aside every other tenant that has numbers in this one's stretch, or at its berth. */
function makeRoom({ region, tenants }: Harbour, tenant: Tenant): void {
  for (const other of tenants) {
    if (!other?.isResident || other === tenant) continue;
    if (other.start !== tenant.start && (other.start >= tenant.end || other.end <= tenant.start)) continue;
    (other.aside ??= new Float64Array(other.end - other.start)).set(region.subarray(other.start, other.end));
    other.isResident = false;
  }
}

function moveIn(harbour: Harbour, tenant: Tenant): void {
  if (tenant.isResident) return;
  makeRoom(harbour, tenant);
  if (tenant.aside) harbour.region.set(tenant.aside, tenant.start);
  harbour.tenants[tenant.start / BERTH] = tenant;
  tenant.isResident = true;
}

/** Every pair that `build` makes with `zeroPair` or `pairOf` lies in the region, as far as there is room. */
export function workspace<Value>(region: Float64Array, build: () => Value): Workspace<Value> {
  const harbour = harbours.get(region) ?? { region, tenants: [], next: 0 };
  harbours.set(region, harbour);
  const start = BERTH * (harbour.next++ % BERTHS);
  const tenant: Tenant = { start, end: start, isResident: false, aside: undefined };
  moveIn(harbour, tenant);
  building = { harbour, tenant };
  try {
    return { value: build(), enter: () => moveIn(harbour, tenant) };
  } finally {
    building = undefined;
  }
}

/** The first n modes of a pair, in the same place. */
export function firstModes(pair: Pair, n: number): Pair {
  const view: Pair = pair.subarray(0, 2 * n);
  if (pair.address) view.address = pair.address;
  return view;
}

/** n modes, all zero. */
export function zeroPair(n: number): Pair {
  if (!building || building.tenant.end + 2 * n + STAGGER > building.harbour.region.length)
    return new Float64Array(2 * n);
  const { harbour, tenant } = building;
  const start = tenant.end;
  tenant.end += 2 * n + (n >= 128 ? STAGGER : 0);
  makeRoom(harbour, tenant);
  const pair: Pair = harbour.region.subarray(start, start + 2 * n).fill(0);
  pair.address = pair.byteOffset;
  return pair;
}

/** For code that hands the kernel addresses itself. */
export function requirePlaced(...pairs: Pair[]): void {
  if (pairs.some(({ address }) => !address))
    throw new Error('An array was not made in a workspace, or found no room there.');
}

/** Copies a table into the workspace that is being built, and returns its address. */
export function placed(table: Float64Array | Uint32Array): number {
  const room = zeroPair(Math.ceil(table.byteLength / 16));
  requirePlaced(room);
  new Uint8Array(room.buffer, room.byteOffset).set(new Uint8Array(table.buffer, table.byteOffset, table.byteLength));
  return room.address!;
}
