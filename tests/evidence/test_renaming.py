from ragrid_core.evidence.conditions import Labelling
from ragrid_core.evidence.renaming import likely_aliases, renamed, unpaired
from ragrid_core.evidence.result_files import LabFile, TableOptions, read_results

GENES = ("Mek", "Raf")


def read(text):
    return read_results([LabFile("pmek.csv", text.encode())], GENES, Labelling(), TableOptions())


def test_a_column_and_its_label_take_the_network_s_name():
    delivery = read("pmek,Raf\n1.5,2.5\n3.5,4.5\n5.5,7.5\n")
    assert unpaired(delivery, GENES) == (["Mek"], ["pmek"])
    (condition,) = renamed(delivery, {"Mek": "pmek"}).conditions
    assert condition.data.table.matrix(["Mek"]).ravel().tolist() == [1.5, 3.5, 5.5]
    assert (condition.meaning.targets, condition.meaning.unmatched) == (("Mek",), ())


def test_a_table_keeps_the_column_that_has_the_name_already():
    delivery = renamed(read("Mek,pmek\n1.5,2.5\n3.5,4.5\n5.5,7.5\n"), {"Mek": "pmek"})
    assert delivery.conditions[0].data.table.matrix(["Mek"]).ravel().tolist() == [1.5, 3.5, 5.5]


def test_differential_expression_is_renamed_too():
    delivery = read("gene,log2FoldChange,lfcSE,pvalue,padj\npmek,-2,0.1,0,0\nRaf,1,0.1,0,0\n")
    (condition,) = renamed(delivery, {"Mek": "pmek"}).conditions
    assert condition.data.comparison.genes == GENES


def test_other_members_of_a_gene_family_are_not_offered():
    assert likely_aliases(["G1", "CNN1", "HOXA9"], ["G10", "FCN1", "HOXB9"]) == {}
