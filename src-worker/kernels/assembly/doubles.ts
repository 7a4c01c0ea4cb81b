// Arrays of doubles, known by their address.

export function read(array: usize, index: i32): f64 {
  return load<f64>(array + ((<usize>index) << 3));
}

export function write(array: usize, index: i32, value: f64): void {
  store<f64>(array + ((<usize>index) << 3), value);
}

export function add(array: usize, index: i32, value: f64): void {
  write(array, index, read(array, index) + value);
}
