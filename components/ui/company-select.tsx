import type { ReactNode } from 'react';
import { Select } from './field';

export function CompanySelect({
  label,
  name,
  companies,
  chosen = '',
}: {
  label: string;
  name: string;
  companies: readonly { id: string; name: string }[];
  chosen?: string;
}): ReactNode {
  return (
    <Select label={label} name={name} required defaultValue={chosen}>
      <option value="">Choose a company</option>
      {companies.map((company) => (
        <option key={company.id} value={company.id}>
          {company.name}
        </option>
      ))}
    </Select>
  );
}
