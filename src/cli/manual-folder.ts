import { fileURLToPath } from 'node:url';

/** pip and npm put the manual where few would look. */
export const MANUAL_IS_IN = `The manual is in ${fileURLToPath(new URL('../../../docs', import.meta.url))}. Start with tutorial.md.`;
