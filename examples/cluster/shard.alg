# One part of a search: alg shard.alg NUMBER COUNT FOLDER
# If it is killed and started again, it goes on from its checkpoint.
import tensors

assert len(args()) == 3, "usage: alg shard.alg NUMBER COUNT FOLDER"
number = args()[0]; count = args()[1]; folder = args()[2]

# The question. Here: can GF(16) multiply with 8 products of bits? (It takes 9.)
T = fieldmul(GF(16))
products = 8
method = "search"  # or "table"

r = decompose(T, rank = products, method = method,
              shard = [integer(number), integer(count)],
              checkpoint = folder + "/checkpoint-" + number + ".json")
save(folder + "/shard-" + number + ".json", r)
