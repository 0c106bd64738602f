/** The document's `visibilitychange` bubbles to the window. */
type Events = WindowEventMap & Pick<DocumentEventMap, 'visibilitychange'>;

/** Listens on the window, if there is one, until the signal aborts. */
export function listen<Type extends keyof Events>(
  type: Type,
  listener: (event: Events[Type]) => unknown,
  signal: AbortSignal,
  capture?: boolean,
): void {
  if (typeof document === 'undefined') return;
  addEventListener(type, listener as EventListener, { signal, capture });
}
