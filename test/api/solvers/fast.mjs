import { heat } from './heat.mjs';

export default heat('fast', 2);
