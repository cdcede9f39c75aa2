import fc from "fast-check";

/** Half the values are all ones, which is what makes a stuffed stream stuff. */
export const field = fc.integer({ min: 0, max: 53 }).chain((width) => {
  const max = 2 ** width - 1;
  return fc.tuple(fc.oneof(fc.constant(max), fc.integer({ min: 0, max })), fc.constant(width));
});

export const fields = fc.array(field, { maxLength: 24, size: "max" });
