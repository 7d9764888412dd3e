"""Print the smallest whole energy file, as a seed for the fuzzer."""

MISMATCHES = ["hairpin", "interior", "interior_1n", "interior_23", "multi", "exterior"]
SIZES = {"ML_params": 6, "NINIO": 3, "Misc": 4, "hairpin": 31, "bulge": 31, "interior": 31, "stack": 49,
         "dangle5": 35, "dangle3": 35, **{f"mismatch_{kind}": 175 for kind in MISMATCHES},
         "int11": 1225, "int21": 6125, "int22": 9216}

print("## RNAfold parameter file v2.0\n# Tetraloops /* a comment */\nCUUCGG -370 INF")
for name, size in SIZES.items():
    print(f"# {name}\n" + "9 " * size)
print("#END")
