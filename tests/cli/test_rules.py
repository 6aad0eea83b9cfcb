from gttm2dm.rendering.engine.registry import all_rules
from support.shared import ROOT


def test_lists_every_rule_with_its_defaults(run):
    output = run("rules").stdout
    assert "\nDURATION-CONTRAST k :amp 1 :dur 1\n" in output
    assert "\nNORMALIZE-SL T\n" in output
    assert ":2next 1 " in output
    assert all(f"\n{name} " in output and rule.summary for name, rule in all_rules().items())


def test_describes_each_rule(run):
    for name, rule in all_rules().items():
        output = run("rules", name.lower()).stdout
        assert rule.description.splitlines()[-1] in output
        assert ("DM does not have this rule" in output) == rule.own


def test_offers_the_nearest_name(run):
    result = run("rules", "swnig")
    assert result.exit_code == 1
    assert "Did you mean SWING?" in result.stderr


def test_the_manual_has_every_rule():
    manual = (ROOT / "docs/rules.md").read_text(encoding="utf-8")
    assert [name for name in all_rules() if f"`{name}" not in manual] == []
