# One of many searches by flips: alg flips.alg NUMBER COUNT FOLDER
# Each makes its own random choices. Started again, it goes on from the terms in its checkpoint.
import tensors

assert len(args()) == 3, "usage: alg flips.alg NUMBER COUNT FOLDER"
number = args()[0]; count = args()[1]; folder = args()[2]

# The question. Here: can 3×3 matrices be multiplied with 23 products?
T = matmul(3, 3, 3) over GF(2)
products = 23
seconds = 3600

r = decompose(T, rank = products, method = "flip", timeout = seconds,
              shard = [integer(number), integer(count)],
              checkpoint = folder + "/checkpoint-" + number + ".json")
save(folder + "/shard-" + number + ".json", r)
