// What a job is given, returns and reports is read from its handler.
import type { Task } from "../numerics/task.ts";
import type { Handlers } from "./handlers.ts";
import type { Tell } from "./inputs.ts";

type Handler = (...parameters: never[]) => unknown;

export type InputOf<H extends Handler> = Readonly<Parameters<H>[0]>;
export type OutputOf<H extends Handler> = ReturnType<H> extends Task<infer T> ? T : never;
export type PartialOf<H extends Handler> = Parameters<H> extends [unknown, Tell<infer T>, ...unknown[]] ? T : never;

export type JobKind = keyof Handlers;
export type Input<K extends JobKind> = InputOf<Handlers[K]>;
export type Output<K extends JobKind> = OutputOf<Handlers[K]>;
export type PartialOutput<K extends JobKind> = PartialOf<Handlers[K]>;
