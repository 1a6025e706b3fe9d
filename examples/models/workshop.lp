\ Tables and chairs from limited wood and labour.
Maximize
 profit: 30.5 tables + 12.1 chairs
Subject To
 wood: 4.5 tables + 1.2 chairs <= 40
 labour: 3 tables + 1.75 chairs <= 35.5
General
 tables chairs
End
