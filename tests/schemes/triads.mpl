A:=Matrix(1, 1, [[A_1_1]]):
Tensor:=TriadSet([Triad([Matrix(1, 1, [[1]]), Matrix(1, 2, [[(-0+1),2*-1**2-(0-3)^2/-9]]), Matrix(2, 1, [[1],[0]])]), Triad([Matrix(1, 1, [[1]]), Matrix(1, 2, [[0,1]]), Matrix(2, 1, [[1],[1]])])]):
map(expand, A);
