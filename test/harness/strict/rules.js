export const state = { isOn: false, reported: new Set() };

/** Reports each distinct breach once. */
export function breach(rule, message) {
  if (state.reported.has(message)) return;
  state.reported.add(message);
  console.error(`Strict device (${rule}): ${message}`);
}

export function atMost(limit, count, what) {
  if (count > limit) breach("limits", `${what}: ${count}, where ${limit} is all that is promised`);
}

/** While the device is strict, has `wrapper(call, ...parameters)` stand in for a method. `call` is the original. */
export function wrap({ prototype }, name, wrapper) {
  const method = prototype[name];
  prototype[name] = function (...parameters) {
    if (!state.isOn) return method.apply(this, parameters);
    const call = (...changed) => method.apply(this, changed.length > 0 ? changed : parameters);
    return wrapper.call(this, call, ...parameters);
  };
}

/** Has `observer(result, ...parameters)` see each call of a method. */
export function observe(type, name, observer) {
  wrap(type, name, function (call, ...parameters) {
    const result = call();
    observer.call(this, result, ...parameters);
    return result;
  });
}

/** iOS ends a tab at about this many bytes. */
const MEMORY_LIMIT = 1.5e9;
const totals = new WeakMap();
const held = new WeakMap();

/** Notes the bytes that a resource of a device or context now holds. */
export function setBytes(resource, bytes, owner = held.get(resource)?.owner) {
  if (!resource || !owner) return;
  const total = (totals.get(owner) ?? 0) + bytes - (held.get(resource)?.bytes ?? 0);
  totals.set(owner, total);
  held.set(resource, { owner, bytes });
  if (total > MEMORY_LIMIT) breach("memory", "buffers and textures take over 1.5 GB, which ends a tab on iOS");
}

/** Of a texture whose format has `texelBytes`. Its smaller levels add a third. */
export function textureBytes(texelBytes, levels, ...extents) {
  return extents.reduce((bytes, extent) => bytes * extent, texelBytes * (levels > 1 ? 4 / 3 : 1));
}
