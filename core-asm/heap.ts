import { List } from "./list";

/** A binary heap of items, least key first. */
@final
export class MinHeap {
  private keys: List<f64> = new List<f64>();
  private items: List<i32> = new List<i32>();
  /** The key of the item that was popped last. */
  key: f64 = 0;

  get size(): i32 {
    return this.keys.length;
  }

  push(item: i32, key: f64): void {
    const keys = this.keys, items = this.items;
    let at = keys.length;
    keys.push(key);
    items.push(item);
    while (at > 0) {
      const parent = (at - 1) >> 1;
      if (keys[parent] <= key) break;
      keys[at] = keys[parent];
      items[at] = items[parent];
      at = parent;
    }
    keys[at] = key;
    items[at] = item;
  }

  pop(): i32 {
    const keys = this.keys, items = this.items, top = items[0];
    this.key = keys[0];
    const key = keys.pop(), item = items.pop(), size = keys.length;
    let at = 0;
    for (let child = 1; child < size; child = 2 * at + 1) {
      if (child + 1 < size && keys[child + 1] < keys[child]) child++;
      if (keys[child] >= key) break;
      keys[at] = keys[child];
      items[at] = items[child];
      at = child;
    }
    keys[at] = key;
    items[at] = item;
    return top;
  }
}
