// The grid of stops and hours: a block for each week, a row for each person, a column for each day.

class Calendar {
  constructor(plan, onSelect) {
    Object.assign(this, { plan, onSelect });
    this.dayNames = [...new Set(plan.days.map((day) => day.name))];
    this.heaviest = plan.routes.reduce((most, route) => Math.max(most, route.duration ?? route.size), 0);
  }

  show({ supervisor, week, dayName }) {
    const { plan } = this;
    const routes = plan.routes.filter((route) => isSelected(route, { supervisor }));
    const people = new Map(routes.map((route) => [route.supervisor, new Map()]));
    for (const route of routes) people.get(route.supervisor).set(route.day, route);
    const weeks = [...new Set(plan.days.map((day) => day.week))].filter((own) => own === (week ?? own));
    const blocks = weeks.map((own) => {
      const days = this.dayNames.map((name) => plan.days.find((day) => day.week === own && day.name === name));
      const rows = [...people].map(([name, byDay]) => this.row(name, byDay, days, dayName));
      return element("tbody", "", this.header(own, days), ...rows);
    });
    const timed = plan.routes.some((route) => route.duration !== null);
    const caption = element("caption", "muted", `Stops and ${timed ? "hours" : plan.plain ? "length" : "kilometres"} of each day`);
    byId("calendar").replaceChildren(element("table", "", caption, ...blocks));
    byId("calendar").hidden = !routes.length;
  }

  header(week, days) {
    const title = this.plan.hasWeeks ? `Week ${week}` : "";
    const cell = (day) => element("th", "", day?.name ?? "", element("small", "", day?.date ?? ""));
    return element("tr", "days", element("th", "", title), ...days.map(cell));
  }

  row(supervisor, byDay, days, dayName) {
    const [{ colour }] = byDay.values();
    const name = button(this.plan.hasTeam ? "keyed" : "", "", () => this.onSelect(this.plan.hasTeam ? { supervisor } : {}), supervisor);
    const cells = days.map((day) => {
      const cell = element("td", dayName && day?.name !== dayName ? "other-day" : "");
      if (day) cell.append(byDay.has(day) ? this.entry(byDay.get(day)) : element("span", "muted", "–"));
      return cell;
    });
    return element("tr", "", element("th", "", Object.assign(painted(name, colour), { title: supervisor })), ...cells);
  }

  entry(route) {
    const { plan } = this;
    const minutes = Math.round(route.duration / 60);
    const distance = plan.plain ? countText(Math.round(route.length)) : `${(route.length / 1000).toFixed(1)} km`;
    const amount = route.duration === null ? distance : `${Math.floor(minutes / 60)}h${twoDigits(minutes % 60)}`;
    const label = `${route.name}: ${counted(route.size, "stop")}, ${route.duration === null ? distance : durationText(route.duration)}`;
    const entry = button("", label, () => this.onSelect(only(plan, route)), countText(route.size), element("small", "", amount));
    entry.style.setProperty("--share", (route.duration ?? route.size) / (this.heaviest || 1));
    return painted(entry, route.colour);
  }
}
