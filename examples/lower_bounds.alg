# Ranks that the exact search cannot reach, proved by a table of bounds.
import tensors

# Multiplying polynomials over GF(2) modulo x^6 takes exactly 14 products.
T = truncated_polymul(6) over GF(2)
r = decompose(T, method = "table")
assert r.rank == 14 and verify(r)
print("modulo x^6:", r.rank)

# The folder `certificates` keeps results that take longer to find. Checking them is quick.
for [name, T] in [
  ["truncated-polymul-6", T],
  ["polymul-6", polymul(6, 6) over GF(2)],
  ["fieldmul-243", fieldmul(GF(3^5))],
  ["matmul-2-2-5", matmul(2, 2, 5) over GF(2)],
  ["matmul-2-3-3-mod-3", matmul(2, 3, 3) over GF(3)],
  ["matmul-2-3-4", matmul(2, 3, 4) over GF(2)],
  ["matmul-3-3-3", matmul(3, 3, 3) over GF(2)],
] {
  r = load("certificates/" + name + ".json")
  assert verify(r, input = T)
  print(name + ":", r.lower, "≤ rank ≤", r.upper)
}
