/** Depth first, each module after its imports, as Rollup orders them. It does not recurse, since chains can be long. */
export function postOrder(
  roots: readonly string[],
  next: (id: string) => readonly string[],
  seen: Set<string> = new Set(),
  onFirst?: (id: string, importer: string) => void
): string[] {
  const order: string[] = [];
  const stack = [{ id: '', rest: roots.values() }];
  for (let top = stack.at(-1); top !== undefined; top = stack.at(-1)) {
    const { done, value: id } = top.rest.next();
    if (done) order.push((stack.pop() as typeof top).id);
    if (done || seen.has(id)) continue;
    seen.add(id);
    onFirst?.(id, top.id);
    stack.push({ id, rest: next(id).values() });
  }
  return order.slice(0, -1);
}
