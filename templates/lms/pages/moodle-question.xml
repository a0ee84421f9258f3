<question type="cloze">
<name><text>{{ name }}</text></name>
{% for element, (text, files) in texts.items() %}
<{{ element }} format="html">
<text>{{ text }}</text>
{% for file, content in files.items() %}
<file name="{{ file }}" path="/" encoding="base64">{{ content }}</file>
{% endfor %}
</{{ element }}>
{% endfor %}
</question>
