// A bound on the work of scoring one document, counted and not timed so that it is the same on every machine.
import { InputError } from '../../errors.js';
import { follows, type RateAudit } from './printed-rates.js';

/** A few seconds of work; 500 series of ten levels, each with right rates under six resolutions, need 30,000. */
const MOST_EFFORT = 200_000;
/** An audit stops at the usual convention if that explains everything, and otherwise tries about this many. */
const CONVENTIONS = 15;

export class Effort {
  private spent = 0;

  /** Runs an audit over `rows` levels, unless the document has had its share. */
  on(rows: number, audit: () => RateAudit): RateAudit {
    if (this.spent > MOST_EFFORT) {
      throw new InputError(
        'The input takes too long to analyse: too many columns had to be tried as convergence rates. Cut it down to the columns and tables that matter.',
      );
    }
    const result = audit();
    this.spent += rows * (follows(result) ? 1 : CONVENTIONS);
    return result;
  }
}
