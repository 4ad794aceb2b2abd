"""Prints SimPy's nanoseconds per switch in a two-process semaphore ping-pong."""

import statistics
import time

import simpy

ROUNDS = 20_000


def serve(ping, pong):
    for _ in range(ROUNDS):
        ping.put(1)
        yield pong.get(1)


def answer(ping, pong):
    while True:
        yield ping.get(1)
        pong.put(1)


def sample():
    env = simpy.Environment()
    ping, pong = simpy.Container(env), simpy.Container(env)
    env.process(serve(ping, pong))
    env.process(answer(ping, pong))
    start = time.perf_counter_ns()
    env.run()
    return (time.perf_counter_ns() - start) / (2 * ROUNDS)


print(statistics.median(sample() for _ in range(5)))
