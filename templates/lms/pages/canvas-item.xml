{% macro meta(label, entry) %}
<qtimetadatafield><fieldlabel>{{ label }}</fieldlabel><fieldentry>{{ entry }}</fieldentry></qtimetadatafield>
{%- endmacro %}
<item ident="{{ ident }}" title="{{ name }}">
<itemmetadata><qtimetadata>
{{ meta("question_type", "multiple_dropdowns_question" if menus else "numerical_question") }}
{{ meta("points_possible", points) }}
</qtimetadata></itemmetadata>
<presentation>
<material><mattext texttype="text/html">{{ text | forceescape }}</mattext></material>
{% for menu in menus %}
{% set number = loop.index %}
<response_lid ident="response_{{ menu.name }}">
<material><mattext>{{ menu.name }}</mattext></material>
<render_choice>
{% for option, _ in menu.options %}
<response_label ident="{{ number * 100 + loop.index }}"><material><mattext texttype="text/plain">{{ option }}</mattext></material></response_label>
{% endfor %}
</render_choice>
</response_lid>
{% else %}
<response_str ident="response1" rcardinality="Single"><render_fib fibtype="Decimal"><response_label ident="answer1"/></render_fib></response_str>
{% endfor %}
</presentation>
<resprocessing>
<outcomes><decvar maxvalue="100" minvalue="0" varname="SCORE" vartype="Decimal"/></outcomes>
<respcondition continue="Yes"><conditionvar><other/></conditionvar><displayfeedback feedbacktype="Response" linkrefid="general_fb"/></respcondition>
{% for menu in menus %}
{% set number = loop.index %}
{% for _, is_right in menu.options %}
{% if is_right %}
<respcondition><conditionvar><varequal respident="response_{{ menu.name }}">{{ number * 100 + loop.index }}</varequal></conditionvar><setvar varname="SCORE" action="Add">{{ "%.2f" | format(100 / menus | length) }}</setvar></respcondition>
{% endif %}
{% endfor %}
{% endfor %}
{% for low, high in ranges %}
<respcondition continue="No"><conditionvar><vargte respident="response1">{{ low }}</vargte><varlte respident="response1">{{ high }}</varlte></conditionvar><setvar action="Set" varname="SCORE">100</setvar></respcondition>
{% endfor %}
</resprocessing>
<itemfeedback ident="general_fb"><flow_mat><material><mattext texttype="text/html">{{ solution | forceescape }}</mattext></material></flow_mat></itemfeedback>
</item>
