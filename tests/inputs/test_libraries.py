"""Collector libraries, each in its own convention."""

import pytest
import resaved
from pytest import approx
from support import savings

from heliotank import InputError
from heliotank.catalog.rating import rating_of
from heliotank.catalog.search import CATALOGUE
from heliotank.files.document import Document
from heliotank.scenario.collector import Collector

SAM = """Name,SRCC Number,Type,Test Fluid,Test Flow Rate,Area,FRta,FRUL,IAM
Units,,,,kg/s,m2,,W/m2-C,
[0],srcc_num,srcc_type,srcc_test_fluid,srcc_test_flow,srcc_area,srcc_FRta,srcc_FRUL,srcc_iam
Sönne  Plate 1,2010001A ,Glazed Flat-Plate,1,0.05,2.5,0.7,3.5,0.1
Sönne Tube 2,2010002A ,Tubular,0,0,3.1,0.5,1.2,-0.3
Sönne Draft 3,2010003i,Glazed Flat-Plate,0,0,2,0.3,2,-1.8
"""
IDF = """Version, 9.0;
! Optical Type: Tubular
SolarCollectorPerformance:FlatPlate,Sönne Tube,3.1,Water,5e-5,Average,0.5,-1.2,-0.004,0.3,-0.3;
SolarCollectorPerformance:FlatPlate,
  Sönne Plate,  !- Name; with a semicolon
  2.5, Water, 0.00005, Inlet, 0.7, -3.5, , -0.1;
"""


def rating(model, content):
    return rating_of(
        Collector(
            model=model,
            library=Document("list", content.encode() if isinstance(content, str) else content),
        )
    )


def test_an_idf_has_the_opposite_signs():
    tube, plate = rating("tube", IDF), rating("plate", IDF)
    assert (tube.kind, tube.basis, tube.loss_quadratic, tube.figures["iam_b0"]) == (
        "evacuated_tube",
        "mean",
        0.004,
        -0.3,
    )
    assert (plate.kind, plate.test_flow, plate.loss_linear, plate.figures["iam_b0"]) == (
        "flat_plate",
        approx(0.05),
        3.5,
        0.1,
    )


def test_sams_list_gets_a_notice_and_its_placeholders_are_refused_by_name():
    assert "second-order" in rating("2010001A", SAM).notices[0]
    assert rating("tube", SAM).test_flow == approx(0.02 * 3.1)
    with pytest.raises(InputError, match='"Sönne Draft 3".*placeholders'):
        rating("draft", SAM)


def test_real_libraries_agree_with_the_catalogue(reference):
    idf, sam = (
        reference / "samples" / "SolarCollectors.idf",
        reference / "samples" / "sam_srcc_collectors.csv",
    )
    for model in ("Heliodyne Inc Gobi 410", "Apricus Solar Co Ltd AP-30", "Fafco Inc Sunsaver"):
        assert savings({"collector": {"model": model, "library": idf}}) == approx(
            savings({"collector.model": model}), rel=1e-3
        )
    assert savings({"collector": {"model": "AE-40", "library": sam}}) > savings(
        {"collector.model": "AE-40"}
    )
    assert "below 1" in rating_of(Collector(model="2007027D", library=sam)).notices[-1]


@pytest.mark.parametrize("form", resaved.TABLES)
def test_a_resaved_library_gives_the_same_ratings(form):
    ours = CATALOGUE.read_text(encoding="utf-8")
    for model, text in (("Plate 1", SAM), ("Gobi 410", ours), ("MEGA 26", ours)):
        assert rating(model, resaved.TABLES[form](text)).figures == rating(model, text).figures


@pytest.mark.parametrize("form", resaved.ENCODINGS)
def test_a_resaved_idf_gives_the_same_ratings(form):
    assert (
        rating("Sönne Tube", resaved.ENCODINGS[form](IDF)).figures
        == rating("Sönne Tube", IDF).figures
    )


def test_search_by_maker_model_or_certificate():
    for text, name in (
        ("sunearth ec 40", "SunEarth Inc EC-40"),
        ("011-7S2902", "Absolicon T160"),
        ("heliodyne 408", "Heliodyne Inc Gobi 408"),
    ):
        assert rating_of(Collector(model=text)).name == name


def test_another_size_of_a_model_keeps_its_flow_per_area():
    assert rating_of(Collector(model="Gobi 410", area="7.48774 m2")).test_flow == approx(2 * 0.0556)
