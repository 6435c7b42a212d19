import { isError } from '../../errors.js';
import type { Check, Context, Finding } from '../check.js';
import { demandRelation, type Relation } from './relation.js';
import { testRelation } from './relation-trial.js';

export type { Relation, Side } from './relation.js';
export { ROUNDING } from './rounding.js';

function build<Input extends object, Values>(
  relation: Relation<Input, Values>,
  equal: boolean,
): Check & Relation<Input, Values> {
  demandRelation(relation);
  return {
    ...relation,
    async run(context: Context): Promise<Finding> {
      const finding = await testRelation(relation, equal, context);
      try {
        return { ...finding, figures: await relation.figures?.(context) };
      } catch (error) {
        // The shrunk counterexample says more than a second blow-up would.
        if (finding.verdict === 'refuted' && isError(error, 'BlowUpError')) return finding;
        throw error;
      }
    },
  };
}

/** The claim that left ≤ right for all inputs. The check keeps its definition, so a variant is `inequality({ ...check, right })`. */
export function inequality<Input extends object, Values = Input>(
  relation: Relation<Input, Values>,
): Check & Relation<Input, Values> {
  return build(relation, false);
}

/** The claim that left = right for all inputs. */
export function identity<Input extends object, Values = Input>(
  relation: Relation<Input, Values>,
): Check & Relation<Input, Values> {
  return build(relation, true);
}
