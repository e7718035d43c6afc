graph [ directed 0 node [ id 1 label "x" symbol "A" ] node [ id 2 label "y" symbol "B" ] edge [ source 1 target 2 ] ]
