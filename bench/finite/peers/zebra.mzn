bool: deny;
% Rows: colour, nation, pet, drink, smoke, each in the order of models.pl.
array[1..5, 1..5] of var 1..5: h;
constraint forall(k, i, j in 1..5 where i < j)(h[k,i] != h[k,j]);
constraint h[2,1] = h[1,1] /\ h[2,2] = h[3,1] /\ h[4,1] = h[1,2] /\ h[2,3] = h[4,2] /\ h[1,2] = h[1,3] + 1
  /\ h[5,1] = h[3,2] /\ h[5,2] = h[1,4] /\ h[4,3] = 3 /\ h[2,4] = 1 /\ abs(h[5,3] - h[3,3]) = 1
  /\ abs(h[5,2] - h[3,4]) = 1 /\ h[5,4] = h[4,4] /\ h[2,5] = h[5,5] /\ abs(h[2,4] - h[1,5]) = 1;
constraint deny -> h[2,5] != h[3,5];
solve satisfy;
