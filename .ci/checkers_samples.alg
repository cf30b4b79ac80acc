# Saves true certificates of every kind that checker/check.py covers: alg checkers_samples.alg FOLDER
import tensors
import spaces
vars x, y, z, w, t
folder = args()[0]
fn keep(name, result) { save(folder + "/" + name + ".json", result) }

tower = extend(GF(4), 2)
gaussian = extend(QQ, [1, 0, 1])
large = GF(2^127 - 1)
fields = [["q", QQ], ["2", GF(2)], ["9", GF(9)], ["tower", tower], ["large", large], ["i", gaussian]]

for pair in fields {
  [name, F] = pair
  keep("pit-" + name, pit((x^4 - x) * y over F))
  keep("ncrank-skew-" + name, ncrank([0, x, y; -x, 0, z; -y, -z, 0] over F))
  keep("crank-skew-" + name, crank([0, x, y; -x, 0, z; -y, -z, 0] over F))
  keep("rank-complex-" + name, decompose(complexmul() over F))
}

keep("pit-zero", pit((x + y)^2 - x^2 - 2*x*y - y^2))
keep("pit-constant", pit(5/3))
keep("pit-tower-point", pit(x^4 - x over GF(4)))
keep("pit-method", pit(x*y - 1, method = "schwartz_zippel"))
keep("pit-hitset", pit(x*y - 1, method = "hitset"))

keep("ncrank-shrunk", ncrank([x + y, x, z; y, 0, z; y + z, z, z]))
keep("ncrank-affine", ncrank([x, 1, 0; 0, y, 1/2]))
keep("ncrank-list", ncrank([[1, 0; 0, 0; 0, 0], [0, 0; 1, 0; 1, 0]] over GF(3)))
keep("ncrank-zero", ncrank([zeros([2, 2])]))
keep("crank-witness", crank([x + y, x, z; y, 0, z; y + z, z, z]))
keep("crank-affine", crank([x, 1, 0; 0, y, 1/2]))
keep("crank-extension", crank([x, 0, 0; 0, y, 0; 0, 0, x + y] over GF(2)))
keep("crank-probable", crank(skew_symmetric(7) over GF(101)))

keep("powers-rational", decompose((x + y + z)^4 - 7*(x - z)^4))
keep("powers-real", decompose(2*x^3 + 12*x*y^2, within = "real"))
keep("powers-cubic", decompose(x^3 + 2*y^3 + 4*z^3 + 12*x*y*z))
keep("powers-base", decompose(2*x^3 + 12*x*y^2 over GF(7), within = "base"))
keep("powers-finite", decompose(2*x^3 + 12*x*y^2 over GF(5)))
keep("powers-tower", decompose(2*x^3 + 6*gen(GF(25))*x*y^2))
keep("powers-gaussian", decompose(2*x^3 + 12*x*y^2 over gaussian))
keep("powers-quadratic", decompose(x*y + z^2))
keep("powers-linear", decompose(2*x + y))
keep("powers-zero", decompose(x - x))
keep("powers-unknown", decompose(x^3 + y^3 + x*y*z, timeout = 0))
keep("powers-not-real", decompose(x^3 - 3*x*y^2, within = "real"))
keep("powers-not-rational", decompose(2*x^3 + 12*x*y^2, within = "base"))
keep("powers-not-base", decompose(2*x^3 + 12*x*y^2 over GF(5), within = "base"))
keep("powers-not-gaussian", decompose(2*x^3 + 12*x*y^2 over gaussian, within = "base"))
keep("powers-defective", decompose(x^2*y))
keep("powers-noncommuting", decompose(x*y*z over GF(5)))
vars u[2]
keep("powers-singular", decompose(x*u[0]^2 + y*u[0]*u[1] + z*u[1]^2))
keep("powers-singular-5", decompose(x*u[0]^2 + y*u[0]*u[1] + z*u[1]^2 over GF(5)))
keep("essential", essential_variables((x + y)^2 * (y - z) + x + y + 1))
keep("essential-finite", essential_variables((x + 2*y)^2 * z over GF(5)))
keep("essential-constant", essential_variables(3))

keep("waring-terms", waring_rank(x^2 * y^3))
keep("waring-monomial", waring_rank(x*y*z + w^3))
keep("waring-dependent", waring_rank(x^3 + y^3 + z^3 + x*y*z))
keep("waring-binary", waring_rank(x^5 + y^5 + (x + z + y)^5 - (x + z + y)^5 + (x - 2*y)^5))
keep("waring-generic", waring_rank(x^7 + 3*x^5*y^2 - x^2*y^5 + 2*x*y^6 + y^7))
keep("waring-tangent", waring_rank((x + z)^4 * (y + x) + (y + x)^5))
keep("waring-long", waring_rank((x + y)^13 * (x - y) over GF(101)))
keep("waring-dense", waring_rank((x + y + z)^2 * (x - y) * (y - 2*z) + x^4))
keep("waring-quadratic", waring_rank(x*y + z^2))
keep("waring-linear", waring_rank(x + y))
keep("waring-zero", waring_rank(x - x))
keep("waring-kernel", waring_rank(x^4 + y^4 + z^4 + (x + y + z)^4 over GF(101)))
keep("waring-pentahedron", waring_rank(x^3 + y^3 + z^3 + w^3 - (x + y + z + w)^3))
keep("waring-conjugates", waring_rank((x^2 + y^2) * z))
keep("waring-conic", waring_rank(y * (x^2 + y*z) over GF(7)))
keep("waring-real", waring_rank(x^2 * y * (x - y), within = "real"))
keep("waring-not-real", waring_rank(x^3 - 3*x*y^2, within = "real"))
keep("waring-base", waring_rank(2*x^3 + 12*x*y^2 over GF(5), within = "base"))

keep("rank-matrix", decompose([1, 2, 3; 2, 4, 7/2]))
keep("rank-zero", decompose(zeros([2, 2, 2])))
keep("rank-refuted", decompose(unit_tensor(3), rank = 2))
keep("rank-order-4", decompose(w_state(4) over GF(2)))
keep("rank-w", decompose(w_state()))
keep("rank-koszul", decompose(cross_product()))
keep("rank-unknown", decompose(matmul(2, 2, 2)))
keep("rank-substitution", decompose(truncated_polymul(3)))
keep("rank-quartic", decompose(tensor([identity(4), [0, 0, 0, -1; 1, 0, 0, 0; 0, 1, 0, 0; 0, 0, 1, 0]])))
keep("rank-slices", decompose(fieldmul(GF(8))))
keep("rank-slices-3", decompose(fieldmul(GF(27))))
keep("rank-search", decompose(polymul(3, 2) over GF(2), method = "search"))
keep("rank-search-3", decompose(cross_product() over GF(3), method = "search"))
keep("rank-search-4", decompose(w_state() over GF(4), method = "search"))
keep("rank-symmetries", decompose(fieldmul(GF(16)), rank = 8))
keep("rank-casework", decompose(w_state() over GF(3), method = "casework"))
keep("rank-sat", decompose(w_state() over GF(2), method = "sat"))
keep("rank-completed", decompose([1, 2; 3, ?], rank = 1))
keep("rank-zero-cell", decompose([1, 0; ?, 1], rank = 1))
keep("rank-square", decompose([1, ?; ?, 1 | ?, 1; 3, ?] over GF(7), rank = 1))
keep("rank-square-q", decompose([1, ?; ?, 1 | ?, 1; 3, ?], rank = 1))
keep("rank-cycle", decompose([1, 2, ?; ?, 1, 3; 5, ?, 1], rank = 1))
keep("rank-completions", decompose([0, 1; 1, 0 | 1, 0; 0, ?] over GF(2), method = "search"))
for i in 0..3 { keep("rank-shard-" + str(i), decompose(fieldmul(GF(16)), rank = 8, shard = [i, 3])) }
keep("rank-shard-3", decompose(cross_product() over GF(3), rank = 4, shard = [1, 2]))
keep("rank-algebra", decompose(quaternionmul()))
keep("rank-algebra-real", decompose(cyclic_convolution(3), within = "real"))
keep("rank-algebra-complex", decompose(truncated_polymul(4), within = "complex"))
keep("rank-family", decompose(complexmul(), within = "complex"))
keep("rank-family-finite", decompose(fieldmul(GF(27)), within = "complex"))
keep("rank-family-real", decompose([1, 0; 0, 1 | 0, 1; 2, 0], within = "real"))
keep("rank-not-real", decompose(complexmul(), within = "real"))
keep("rank-forced", decompose([1, 0, 1, ?; 0, 1, 1, 2; 1, 1, ?, 3; ?, 2, 1, 1], rank = 2))
for i in 0..3 {
  F = [GF(2), GF(3), GF(4)][i]
  keep("rank-random-" + str(i), decompose(tensor([random_matrix(3, 3, field = F) for k in 0..2])))
}

tables = [
  [truncated_polymul(3) over GF(2), 4], [truncated_polymul(5) over GF(2), 10],
  [polymul(2, 3) over GF(2), 4], [truncated_polymul(4) over GF(3), 7], [matmul(2, 2, 2) over GF(4), 6],
]
for i in 0..len(tables) {
  keep("table-" + str(i), decompose(tables[i][0], rank = tables[i][1], method = "table"))
}
parts = [decompose(tables[3][0], rank = 7, method = "table", shard = [i, 2]) for i in 0..2]
keep("table-shard", parts[0])
keep("table-merged", merge(parts))

keep("entries-zero", pit([1/x + 1/y - (x + y)/(x*y), 0]))
keep("entries-fraction", pit((x + 1)/(y^2 - z)))
keep("entries-finite", pit([0, (x^2 + x)/y; 1/(y + 1), 0] over GF(2)))
keep("fractions-kernel", crank([1/x, y, 1; 1, x*y, x; 1/(x + y), x*y/(x + y), x/(x + y)]))
keep("fractions-full", crank([x^2, 1/y; 1, z] over GF(9)))

for case in [[GF(2), [4, 5], 1], [GF(4), [5, 3], 1], [GF(3), [2, 3], 1], [GF(2), [6, 6], 2]] {
  [F, sides, errors] = case
  code = rankcode(sides, errors, field = F, kind = "gabidulin")
  codeword = encode(code, random_vector(code.dimension, field = F))
  for r in [errors, errors + 2] {
    noise = random_matrix(sides[0], r, field = F) * random_matrix(r, sides[1], field = F)
    keep("gabidulin-" + str(sides[0]) + "-" + str(r), decode(code, codeword + noise))
  }
}

keep("program", program(decompose(polymul(2, 2) over GF(3))))
keep("program-strassen", program(decompose(matmul(2, 2, 2) over GF(2), rank = 7)))
keep("border-koszul", border_rank(cross_product()))
keep("border-terms", border_rank(w_state() over GF(4), terms = [[[1, t], [1, t], [1, t]], [[1, 0], [1, 0], [1, 0]]]))

keep("list", [pit(x), {inner: ncrank([x, y; y, x])}])
