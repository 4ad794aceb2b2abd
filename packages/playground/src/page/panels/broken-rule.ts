import type { RuleBreach } from '@pintos-ts/testkit';
import { element, folded, listing } from '../base/dom.js';

export function brokenRule(breach: RuleBreach): HTMLElement {
  const { rule, number, isPromise, statement, time, seen, required, history } = breach;
  const entries = Object.entries({ [`At tick ${time}`]: seen, Required: required });
  return element(
    'div',
    { className: 'rule' },
    element('b', {}, `${isPromise ? 'Promise' : 'Rule'}${number === undefined ? '' : ` ${number}`}: ${rule}. `),
    statement,
    element('dl', {}, ...entries.flatMap(([term, text]) => [element('dt', {}, term), element('dd', {}, text)])),
    history.length > 0 && folded('What led up to it', listing(history.join('\n'))),
  );
}
