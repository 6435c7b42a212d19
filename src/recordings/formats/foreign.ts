// Files that are known and not read, each with its remedy.
import { InputError } from '../../errors.js';

const SAVE_NUMPY = 'Save the array with np.save.';
const SAVE_MATLAB = 'Save it with save -v7.';
const SAVE_SHEET = 'Save the sheet as CSV.';
const PICKLE = 'which is never read, as that could run code';

type Foreign = [what: string, remedy: string];

const BY_START: [starts: string[], ...Foreign][] = [
  [['\x80\x02', '\x80\x03', '\x80\x04', '\x80\x05', 'cnumpy'], `a Python pickle, ${PICKLE}`, SAVE_NUMPY],
  [['Octave-1-'], "in Octave's own binary format", SAVE_MATLAB],
  [
    ['MATLAB 5.0 MAT', 'MATLAB 7.3 MAT'],
    'a MATLAB file that ends within its header',
    'Check that it was written and copied to the end.',
  ],
  [['CDF\x01', 'CDF\x02', 'CDF\x05'], 'in the classic format of netCDF', 'Save it as netCDF-4, which is HDF5.'],
  [['\xd0\xcf\x11\xe0'], 'an Excel workbook', SAVE_SHEET],
  [['PAR1', 'ARROW1'], 'a Parquet or Arrow table', SAVE_NUMPY],
  [
    ['BZh', '\xfd7zXZ', '\x28\xb5\x2f\xfd', '7z\xbc\xaf'],
    'compressed by another program than gzip',
    'Unpack it first.',
  ],
];

const BY_MEMBER: [name: RegExp, ...Foreign][] = [
  [/(^|\/)data\.pkl$/, `a file of torch.save, a pickle ${PICKLE}`, 'Save u.detach().cpu().numpy() with np.save.'],
  [/^(xl\/workbook\.|content\.xml$)/, 'a workbook', SAVE_SHEET],
];

function refuse(file: string, found: [unknown, ...Foreign] | undefined): void {
  if (found) throw new InputError(`${file} is ${found[1]}. ${found[2]}`);
}

/** Version 4 has no magic, but five small integers: the type, rows, columns, a flag, and the length of the name. */
function isMat4(head: Buffer): boolean {
  if (head.length < 20) return false;
  return (['readUInt32LE', 'readUInt32BE'] as const).some((read) => {
    const [type, flag, length] = [0, 12, 16].map((offset) => head[read](offset));
    return type % 1000 <= 52 && type < 2000 && flag <= 1 && length > 1 && length <= 64;
  });
}

export function refuseForeign(file: string, head: string): void {
  refuse(
    file,
    BY_START.find(([starts]) => starts.some((start) => head.startsWith(start))),
  );
  if (isMat4(Buffer.from(head, 'latin1'))) refuse(file, [head, "in version 4 of MATLAB's format", SAVE_MATLAB]);
}

export function refuseForeignArchive(file: string, members: string[]): void {
  refuse(
    file,
    BY_MEMBER.find(([pattern]) => members.some((name) => pattern.test(name))),
  );
}
