# Functions that need no import. A line of a comment that starts with `>` is an example.

# Pairs each item of a list with its index, as [index, item]. Indices start at 0.
# > enumerate(["a", "b"])
fn enumerate(items) {
  [[i, items[i]] for i in 0.._length(items)]
}

# Lists the items of a list from the last to the first.
# > reversed(0..4)
fn reversed(items) {
  last = _length(items) - 1
  [items[last - i] for i in 0..last + 1]
}

# Makes the square matrix with these items on its diagonal. Given a matrix, it lists the diagonal.
# > diagonal([1, 2, 3])
# > diagonal([1, 2; 3, 4])
fn diagonal(items) {
  n = _length(items)
  if n > 0 and error_of(fn() { shape(items[0]) }) == none {
    if len(shape(items[0])) > 1 { fail("items must be scalars; `direct_sum` puts matrices on a diagonal") }
    A = matrix(items)
    return [A[i, i] for i in 0..min(shape(A))]
  }
  D = zeros([n, n])
  for i in 0..n { D[i, i] = items[i] }
  D
}

# Returns the smallest prime above a number. Beyond 2^64 it rests on the same test as `is_prime`.
# > next_prime(10^9)
fn next_prime(n) {
  if not _is_number(n) { fail("n must be a rational number") }
  candidate = max(floor(n) + 1, 2)
  while not is_prime(candidate) { candidate += 1 }
  candidate
}

# Writes a number as text, with this many digits after the point. A tie is rounded away from zero.
# > decimal(2/3, 4)
fn decimal(x, digits) {
  if not _is_number(x) { fail("x must be a rational number") }
  if not _is_number(digits) or digits != floor(digits) or digits < 0 {
    fail("digits must be a whole number")
  }
  unit = 10^digits
  scaled = (2 * abs(numerator(x)) * unit + denominator(x)) // (2 * denominator(x))
  whole = if x < 0 and scaled > 0 { "-" } else { "" } + str(scaled // unit)
  if digits == 0 { whole } else { whole + "." + str(unit + scaled % unit)[1..] }
}

fn _is_number(x) {
  error_of(fn() { floor(x) }) == none
}

fn _length(items) {
  if error_of(fn() { len(items) }) != none { fail("items must be a list") }
  len(items)
}
