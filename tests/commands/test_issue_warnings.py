import pypdf

SIGNED = ("--approver", "Người duyệt C", "--number", "1")


def test_only_a_failure_later_on_the_same_day_is_warned_of(lab, dlvn355):
    earlier, passed, later = (lab.set(answers__intact=answer).run() for answer in ("no", "yes", "no"))
    assert dlvn355("amend", earlier, "--by", "B", "--reason", "Typo", "record.customer=X")[0] == 0
    code, output = dlvn355("issue", passed, *SIGNED)
    assert code == 0
    assert f"has since failed {later}\n" in output
    assert output.count("has since failed") == 1


def test_a_due_date_that_has_passed_is_warned_of(lab, dlvn355):
    code, output = dlvn355("issue", lab.set(record__date="2020-03-02").run(), *SIGNED)
    assert code == 0
    assert "has already passed" in output


def test_a_missing_item_is_named_by_the_specimen_and_by_the_certificate(lab, dlvn355):
    run = lab.set(record__location=None).run()
    for options in (["--specimen"], ["--number", "1", "--approver", "A"]):
        code, said = dlvn355("issue", run, *options)
        assert code == 0 and "lacks an item of ISO/IEC 17025: the place of work" in said


def test_the_pdf_embeds_the_sealed_xml_and_both_name_a_hand_read_meter(lab, dlvn355):
    run = lab.set(dut__meter_name="E4418B, 1234").run()
    dlvn355("issue", run, "--number", "1", "--approver", "A")
    pdf, xml = pypdf.PdfReader(run / "certificate.pdf"), (run / "certificate.xml").read_bytes()
    assert pdf.attachments["certificate.xml"] == [xml]
    assert b"E4418B, 1234" in xml and "E4418B, 1234" in pdf.pages[0].extract_text()
    (run / "certificate.xml").write_bytes(xml + b" ")
    assert "certificate.xml" in dlvn355("verify", run)[1]
