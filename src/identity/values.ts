/** What pages store for "nobody", some of it by turning a missing value into text. */
const PLACEHOLDERS = ['', '0', 'null', 'undefined'];

export function isPresent(value: unknown): boolean {
  return typeof value === 'string' ? !PLACEHOLDERS.includes(value.trim()) : !!value;
}

/** The value as an identity, which an object or a function never is. */
export function toText(value: unknown): string | undefined {
  return isPresent(value) && Object(value) !== value ? String(value) : undefined;
}
