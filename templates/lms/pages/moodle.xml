<?xml version="1.0" encoding="UTF-8"?>
<quiz>
{% for category, items in categories.items() %}
<question type="category"><category><text>{{ category }}</text></category></question>
{% for item in items %}
{{ item.xml | safe }}
{% endfor %}
{% endfor %}
</quiz>
