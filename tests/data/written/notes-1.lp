\ Problem name: an_awkward_model
\ raycoord-notes 1
\ raycoord model an_awkward_model an%20awkward%20model
\ raycoord variable x(1)_2 x[1]
\ raycoord variable x2 %D1%86%D0%B5%D0%BD%D0%B0%20%D0%B7%D0%B0%20%D0%BA%D0%B3
\ raycoord variable x_end end
\ raycoord variable never_used never%20used
\ raycoord row c_2_free 2%20free
\ raycoord row range_2 range
\ raycoord range range range_upper
\ raycoord range crossed crossed_upper
Maximize
 range_2: 0 x(1)_2 + 1/3 x2 - x_end + 0 never_used + 1e-400 x(1) - 22/7
Subject To
 range: 2/7 x2 + x_end >= 1
 range_upper: 2/7 x2 + x_end <= 2.5
 empty: 0 x(1)_2 <= 0
 crossed: x(1)_2 >= 3
 crossed_upper: x(1)_2 <= 2
 c_2_free: x2 - x_end >= -1e30
 RHS: 1e40 x(1) = 0
Bounds
 0 <= x(1)_2 <= 1e35/1
 -inf <= x2 <= -1
 5 <= x_end <= 4
 0 <= x(1) <= 1
Generals
 x(1)_2 x(1)
End
