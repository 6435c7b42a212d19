// Import this first in a test file that runs long loops over code which other tests cover. Counting them for the
// coverage would about double its time.
import { stopCoverage } from 'node:v8';

stopCoverage();
// The same for the processes that it starts.
process.env.NODE_V8_COVERAGE = '';
