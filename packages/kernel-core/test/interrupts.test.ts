import { expect, test } from 'vitest';
import { bootOn, computes, inTurn, probe, run, scripts, switchesOf } from './support.js';

const says = (word) => (k) => (k.print(`${word} ${k.timer.now()}`), []);
const raises = (handler) => (k) => (k.intr.register(probe.line, () => handler(k)), k.port(probe).raise(), []);

test('one that a thread raises is handled after its next call, before it goes on', () => {
  const script = inTurn(raises(says('handler')), says('before'), computes(0), says('after'));
  expect(bootOn(1).run(script).printed).toEqual(['before 0', 'handler 0', 'after 0']);
});

test('and the switch that its handler asks for is made then', () => {
  const a = inTurn(
    raises((k) => k.intr.yieldOnReturn()),
    computes(0),
    says('a'),
  );
  expect(bootOn(1).run(scripts({ a, b: says('b') })).printed).toEqual(['b 0', 'a 0']);
});

test('one that a thread raises with interrupts off goes at once to another CPU, and the thread goes on as itself', () => {
  const where = (k) => (k.print(`${k.thread.current().name} ${k.timer.now()}`), []);
  const deaf = inTurn((k) => k.intr.disable(), raises(where), computes(0), where);
  expect(bootOn(2).run(scripts({ deaf })).printed).toEqual(['idle 0', 'deaf 0']);
});

test('turning them on handles what is pending before the call returns, and turning them off does not', () => {
  const script = inTurn(
    (k) => k.intr.disable(),
    raises(says('handler')),
    (k) => k.intr.disable(),
    computes(0.5),
    (k) => k.intr.enable(),
    says('on'),
  );
  expect(bootOn(1).run(script).printed).toEqual(['handler 0.5', 'on 0.5']);
});

test('one that came while a thread had them off is handled when that thread blocks', () => {
  const script = inTurn(
    (k) => k.intr.disable(),
    raises((k) => k.thread.unblock(k.thread.all()[0])),
    (k) => k.thread.block(),
    says('woken'),
  );
  expect(bootOn(1).run(script).printed).toEqual(['woken 0']);
});

test("a handler's wish for a switch means nothing to an idle CPU, or to the thread that it gets next", () => {
  const a = inTurn((k) => (k.intr.after(0.5, k.intr.yieldOnReturn), k.timer.sleep(1)), computes(1));
  const b = inTurn((k) => k.timer.sleep(1), computes(1));
  expect(switchesOf(bootOn(1), scripts({ a, b })).slice(3)).toEqual(['1 a (idle)', '2 b (exited)', '3 idle (exited)']);
});

test("a handler sees the interrupted thread, and a thread is in no handler's context", () => {
  const look = (k) => (k.print(`${k.thread.current().name} ${k.intr.context()}`), []);
  const script = inTurn(look, (k) => (k.intr.after(0.5, () => look(k)), k.cpu.compute(1)), look);
  expect(run(script).printed).toEqual(['main false', 'main true', 'main false']);
});

test('at one tick, sleepers wake before alarms ring, and alarms ring in the order of their setting', () => {
  const sleeper = (word, call) => inTurn((k) => k.timer[call](2), says(word));
  const program = scripts({ a: sleeper('a', 'sleepUntil'), b: sleeper('b', 'sleepUntil'), c: sleeper('c', 'sleep') });
  expect(run(program).printed).toEqual(['c 2', 'a 2', 'b 2']);
});

test('an alarm rings once, counting from the exact time', () => {
  const sets = (k) => ([0.25, 1.25].forEach((ticks) => k.intr.after(ticks, () => says('ring')(k))), []);
  expect(run(inTurn(computes(1.5), sets, computes(5))).printed).toEqual(['ring 1.75', 'ring 2.75']);
});

test('an alarm that an earlier one of the same instant cancels does not ring', () => {
  const { printed } = run(function* ({ intr, cpu, print }) {
    intr.after(1, () => cancel());
    const cancel = intr.after(1, () => print('rang'));
    yield* cpu.compute(2);
  });
  expect(printed).toEqual([]);
});

test('what a handler throws is a panic in the interrupted thread', () => {
  const fails = () => {
    throw new Error('mine');
  };
  expect(run(inTurn((k) => (k.intr.after(0.5, fails), []), computes(1)))).toMatchObject({
    cause: 'thrown',
    message: 'mine',
    thread: 'main',
    stats: { time: 0.5 },
  });
});

test('a thread that catches its own panic and returns is not seen to exit', () => {
  const exits = [];
  bootOn(1)
    .on('exit', (event) => exits.push(event))
    .run(function* ({ cpu }) {
      expect(() => cpu.compute(-1)).toThrow();
    });
  expect(exits).toEqual([]);
});
